/**
 * Sets of starts with an exact guarantee. Uses {@code question}, {@code solve} and {@code policy}.
 */
@NullMarked
package org.kreach.control.internal.certify;

import org.jspecify.annotations.NullMarked;
