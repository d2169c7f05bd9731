/**
 * Problems rewritten for other coordinates. Shared among the modules; not an API. Uses no other
 * package.
 */
@NullMarked
package org.kreach.core.internal.problems;

import org.jspecify.annotations.NullMarked;
