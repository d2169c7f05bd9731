/** From an experiment file to a checked job. Not an API. Uses {@code types} and {@code config}. */
@NullMarked
package org.kreach.experiments.job;

import org.jspecify.annotations.NullMarked;
