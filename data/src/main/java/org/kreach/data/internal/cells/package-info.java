/** What one cell means: a number, a switch, a time, or nothing. Uses no other package of data. */
@NullMarked
package org.kreach.data.internal.cells;

import org.jspecify.annotations.NullMarked;
