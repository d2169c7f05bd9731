/**
 * Solves a job and writes its folder of results, for the command line and for Java alike. Not an
 * API. Uses {@code job} and {@code run}.
 */
@NullMarked
package org.kreach.experiments.results;

import org.jspecify.annotations.NullMarked;
