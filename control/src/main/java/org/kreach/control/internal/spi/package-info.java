/**
 * What the command line needs beyond the public types: checks before any work, and paths to draw.
 * Not an API. Uses any package of this module, and none uses it.
 */
@NullMarked
package org.kreach.control.internal.spi;

import org.jspecify.annotations.NullMarked;
