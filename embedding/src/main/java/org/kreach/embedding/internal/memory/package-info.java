/**
 * What must be remembered of earlier readings and inputs, when a log hides part of the state. Not
 * an API. Uses regression, noise and spi.
 */
@NullMarked
package org.kreach.embedding.internal.memory;

import org.jspecify.annotations.NullMarked;
