/**
 * The geometry of the built-in regions. Shared among the modules; not an API. Uses linear, parallel
 * and text.
 */
@NullMarked
package org.kreach.core.internal.sets;

import org.jspecify.annotations.NullMarked;
