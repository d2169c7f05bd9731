/**
 * Matrices, and linear algebra behind one interface. Shared among the modules; not an API. Uses
 * text and parallel.
 */
@NullMarked
package org.kreach.core.internal.linear;

import org.jspecify.annotations.NullMarked;
