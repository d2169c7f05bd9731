/**
 * Events with a probability of their own: failures, and changes of mode. Not an API. Uses
 * regression, noise and spi.
 */
@NullMarked
package org.kreach.embedding.internal.odds;

import org.jspecify.annotations.NullMarked;
