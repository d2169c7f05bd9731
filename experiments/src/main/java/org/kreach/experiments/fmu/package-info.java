/**
 * Functional Mock-up Units of FMI 2 and 3 as simulators. Not an API. Uses batches, simulators,
 * data.rows and config. JNA is loaded only when an FMU first runs.
 */
@NullMarked
package org.kreach.experiments.fmu;

import org.jspecify.annotations.NullMarked;
