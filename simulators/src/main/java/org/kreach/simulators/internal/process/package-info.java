/** A simulator in another process. Not an API. Uses {@code systems} and {@code batches}. */
@NullMarked
package org.kreach.simulators.internal.process;

import org.jspecify.annotations.NullMarked;
