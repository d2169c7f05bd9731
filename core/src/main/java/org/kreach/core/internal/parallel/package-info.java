/** Parallel loops and lazy values. Shared among the modules; not an API. Uses no other package. */
@NullMarked
package org.kreach.core.internal.parallel;

import org.jspecify.annotations.NullMarked;
