/**
 * The search for a maximal policy, and the correction of its optimism. Not an API. Uses policy and
 * the packages before it.
 */
@NullMarked
package org.kreach.control.internal.plan;

import org.jspecify.annotations.NullMarked;
