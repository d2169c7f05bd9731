/** Delimited text and workbooks. Uses {@code cells} and {@code rows}. */
@NullMarked
package org.kreach.experiments.data.text;

import org.jspecify.annotations.NullMarked;
