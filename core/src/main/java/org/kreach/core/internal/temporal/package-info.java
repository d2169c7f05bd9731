/** Temporal formulas, and the automata that they compile to. Uses {@code text}. */
@NullMarked
package org.kreach.core.internal.temporal;

import org.jspecify.annotations.NullMarked;
