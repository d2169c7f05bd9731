/**
 * How far an answer can be trusted: support, intervals and backtests. Not an API. Uses plan and the
 * packages before it.
 */
@NullMarked
package org.kreach.control.internal.evidence;

import org.jspecify.annotations.NullMarked;
