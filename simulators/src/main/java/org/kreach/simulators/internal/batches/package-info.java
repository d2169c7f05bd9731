/**
 * Shares out the transitions of a slow simulator in batches, and keeps their replies until the run
 * ends. Not an API. Uses no other package.
 */
@NullMarked
package org.kreach.simulators.internal.batches;

import org.jspecify.annotations.NullMarked;
