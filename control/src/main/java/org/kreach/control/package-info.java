/**
 * Probabilities and policies from an embedding, and the evidence for them: support, intervals,
 * validation, backtests and model-based references.
 */
@NullMarked
package org.kreach.control;

import org.jspecify.annotations.NullMarked;
