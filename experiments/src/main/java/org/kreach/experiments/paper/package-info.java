/** Reproduces the figures and the table of Thorpe and Oishi's paper. Not an API. */
@NullMarked
package org.kreach.experiments.paper;

import org.jspecify.annotations.NullMarked;
