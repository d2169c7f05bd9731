/**
 * Solves a job, and puts what it found into words and files. Not an API. Uses job, output and what
 * they use.
 */
@NullMarked
package org.kreach.experiments.run;

import org.jspecify.annotations.NullMarked;
