/** Kernel structure, feature bases and the loops that evaluate them. Not an API. */
@NullMarked
package org.kreach.embedding.internal.kernel;

import org.jspecify.annotations.NullMarked;
