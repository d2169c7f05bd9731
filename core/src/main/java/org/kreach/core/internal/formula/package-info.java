/** The language of formulas, for equations, sets and costs. Uses {@code text}. */
@NullMarked
package org.kreach.core.internal.formula;

import org.jspecify.annotations.NullMarked;
