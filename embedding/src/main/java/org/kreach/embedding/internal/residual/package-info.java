/**
 * Assembles the residual estimator from its parts. Not an API. Uses every package but direct and
 * services.
 */
@NullMarked
package org.kreach.embedding.internal.residual;

import org.jspecify.annotations.NullMarked;
