/**
 * Kernel structure, feature bases and the loops that evaluate them. Not an API. Uses no other
 * package of this module.
 */
@NullMarked
package org.kreach.embedding.internal.kernel;

import org.jspecify.annotations.NullMarked;
