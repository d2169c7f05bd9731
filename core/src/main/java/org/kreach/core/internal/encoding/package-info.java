/** The binary encoding of stored models. Shared among the modules; not an API. Uses linear. */
@NullMarked
package org.kreach.core.internal.encoding;

import org.jspecify.annotations.NullMarked;
