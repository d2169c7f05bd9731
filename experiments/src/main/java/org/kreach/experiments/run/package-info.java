/**
 * Solves a job, and puts what it found into words and tables. Not an API. Uses {@code job} and
 * {@code types}.
 */
@NullMarked
package org.kreach.experiments.run;

import org.jspecify.annotations.NullMarked;
