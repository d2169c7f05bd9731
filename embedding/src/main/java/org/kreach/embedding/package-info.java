/**
 * Kernels, and the estimators that turn transitions into an embedding of the next state's
 * distribution.
 */
@NullMarked
package org.kreach.embedding;

import org.jspecify.annotations.NullMarked;
