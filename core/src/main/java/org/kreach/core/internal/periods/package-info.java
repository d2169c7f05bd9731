/**
 * Coordinates that wrap, and sets on them. Shared among the modules; not an API. Uses sets,
 * problems, encoding and linear.
 */
@NullMarked
package org.kreach.core.internal.periods;

import org.jspecify.annotations.NullMarked;
