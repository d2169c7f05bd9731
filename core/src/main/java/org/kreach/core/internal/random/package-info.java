/**
 * Named random streams, and the blocks of rows that are resampled together. Shared among the
 * modules; not an API. Uses linear and parallel.
 */
@NullMarked
package org.kreach.core.internal.random;

import org.jspecify.annotations.NullMarked;
