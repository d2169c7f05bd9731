/**
 * What solvers need of an embedding: centres, noise atoms and draws. Other modules may use it, but
 * it is not an API. Uses no other package of this module.
 */
@NullMarked
package org.kreach.embedding.internal.spi;

import org.jspecify.annotations.NullMarked;
