/**
 * Systems with named coordinates, and those that step in batches. Not an API. Uses no other
 * package.
 */
@NullMarked
package org.kreach.simulators.internal.systems;

import org.jspecify.annotations.NullMarked;
