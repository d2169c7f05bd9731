/**
 * A small neural network and its training, in single precision. Not an API. Uses no other package
 * of this module.
 */
@NullMarked
package org.kreach.embedding.internal.network;

import org.jspecify.annotations.NullMarked;
