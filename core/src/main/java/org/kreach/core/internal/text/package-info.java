/**
 * Argument checks and the wording of numbers. Shared among the modules; not an API. Uses no other
 * package.
 */
@NullMarked
package org.kreach.core.internal.text;

import org.jspecify.annotations.NullMarked;
