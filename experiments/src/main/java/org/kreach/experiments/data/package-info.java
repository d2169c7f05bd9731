/**
 * From files to transitions: the order of rows, their clock and their gaps. Uses its subpackages,
 * which read the formats, and {@code config}.
 */
@NullMarked
package org.kreach.experiments.data;

import org.jspecify.annotations.NullMarked;
