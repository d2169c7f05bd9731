/**
 * The families of regressors, and the rule that chooses among them. Not an API. Uses kernel, setup
 * and spi.
 */
@NullMarked
package org.kreach.embedding.internal.regression;

import org.jspecify.annotations.NullMarked;
