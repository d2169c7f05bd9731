/** The direct estimator's solvers and tuning. Not an API. Uses kernel, setup and spi. */
@NullMarked
package org.kreach.embedding.internal.direct;

import org.jspecify.annotations.NullMarked;
