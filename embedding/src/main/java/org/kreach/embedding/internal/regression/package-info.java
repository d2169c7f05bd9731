/**
 * Ridge regression with kernels and steps, chosen by held-out error. Not an API. Uses kernel, setup
 * and spi.
 */
@NullMarked
package org.kreach.embedding.internal.regression;

import org.jspecify.annotations.NullMarked;
