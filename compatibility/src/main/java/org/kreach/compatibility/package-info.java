/** Build tools that keep the released public API as text, for japicmp to compare against. */
@NullMarked
package org.kreach.compatibility;

import org.jspecify.annotations.NullMarked;
