/** Runs an experiment over many settings, resumably. Not an API. */
@NullMarked
package org.kreach.experiments.sweep;

import org.jspecify.annotations.NullMarked;
