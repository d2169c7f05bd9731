/**
 * Functional Mock-up Units of FMI 2 and 3 as simulators. Not an API. Uses {@code systems} and
 * {@code batches}. JNA is loaded only when an FMU first runs.
 */
@NullMarked
package org.kreach.simulators.internal.fmu;

import org.jspecify.annotations.NullMarked;
