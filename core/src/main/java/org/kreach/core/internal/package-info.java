/**
 * Matrices, linear algebra, threads and random streams for kreach's own modules. Not an API:
 * anything here may change.
 */
@NullMarked
package org.kreach.core.internal;

import org.jspecify.annotations.NullMarked;
