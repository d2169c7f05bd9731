/**
 * Shares out the transitions of a slow simulator in batches, and keeps their replies until the run
 * ends. Not an API. Uses config.
 */
@NullMarked
package org.kreach.experiments.batches;

import org.jspecify.annotations.NullMarked;
