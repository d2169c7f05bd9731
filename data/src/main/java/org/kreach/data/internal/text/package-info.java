/** Delimited text and workbooks. Uses {@code cells} and {@code rows}. */
@NullMarked
package org.kreach.data.internal.text;

import org.jspecify.annotations.NullMarked;
