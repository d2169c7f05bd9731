/** The direct estimator's solvers and tuning. Not an API. */
@NullMarked
package org.kreach.embedding.internal.direct;

import org.jspecify.annotations.NullMarked;
