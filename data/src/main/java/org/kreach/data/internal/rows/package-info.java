/** The rows that every format is read into, and the opening of files. Uses {@code cells}. */
@NullMarked
package org.kreach.data.internal.rows;

import org.jspecify.annotations.NullMarked;
