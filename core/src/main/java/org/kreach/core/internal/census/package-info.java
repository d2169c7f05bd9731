/**
 * The episodes of a log as its logger began them, which transitions carry for a certificate. Shared
 * among the modules; not an API. Uses linear.
 */
@NullMarked
package org.kreach.core.internal.census;

import org.jspecify.annotations.NullMarked;
