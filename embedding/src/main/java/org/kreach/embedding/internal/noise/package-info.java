/**
 * The law of the residuals: their size, their local weights, and the bounds that draws keep to. Not
 * an API. Uses regression.
 */
@NullMarked
package org.kreach.embedding.internal.noise;

import org.jspecify.annotations.NullMarked;
