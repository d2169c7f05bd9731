/**
 * From files to transitions: the order of rows, their clock and their gaps. Not an API. Uses the
 * packages beside it, which read the formats.
 */
@NullMarked
package org.kreach.data.internal.logs;

import org.jspecify.annotations.NullMarked;
