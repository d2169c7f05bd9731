/**
 * Optimises a trajectory with feedback around it, against the chance of crossing a face. Not an
 * API. Uses policy and the packages before it.
 */
@NullMarked
package org.kreach.control.internal.trajectory;

import org.jspecify.annotations.NullMarked;
