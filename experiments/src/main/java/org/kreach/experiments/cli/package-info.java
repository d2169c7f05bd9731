/** The commands, one class each. Not an API. */
@NullMarked
package org.kreach.experiments.cli;

import org.jspecify.annotations.NullMarked;
