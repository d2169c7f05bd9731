/**
 * A given policy's probabilities, by recursion on a lattice or by rollouts. Not an API. Uses
 * question.
 */
@NullMarked
package org.kreach.control.internal.solve;

import org.jspecify.annotations.NullMarked;
