/**
 * What is asked: the starts, the problem as an automaton, and their limits. Not an API. Uses
 * coverage.
 */
@NullMarked
package org.kreach.control.internal.question;

import org.jspecify.annotations.NullMarked;
