/**
 * Solves a job and writes its folder of results, for the command line and for Java alike. Uses
 * {@code job}, {@code run}, {@code report} and {@code output}.
 */
@NullMarked
package org.kreach.experiments.results;

import org.jspecify.annotations.NullMarked;
