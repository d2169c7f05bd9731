/**
 * The residual estimator: regression of the mean, and the model of the noise around it. Not an API.
 */
@NullMarked
package org.kreach.embedding.internal.residual;

import org.jspecify.annotations.NullMarked;
