/** Kernel structure, feature bases and the loops that evaluate them. Not an API. Uses network. */
@NullMarked
package org.kreach.embedding.internal.kernel;

import org.jspecify.annotations.NullMarked;
