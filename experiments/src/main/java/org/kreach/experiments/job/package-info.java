/**
 * From an experiment file to a checked job. Not an API. Uses types, data, simulators and config.
 */
@NullMarked
package org.kreach.experiments.job;

import org.jspecify.annotations.NullMarked;
