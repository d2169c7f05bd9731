/** A class for each kind of figure in the report of a run. Not an API. Uses {@code page}. */
@NullMarked
package org.kreach.report.internal.figures;

import org.jspecify.annotations.NullMarked;
