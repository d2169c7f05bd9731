/** Writes files whole, tables as text, and the verbose log. Not an API. Uses config. */
@NullMarked
package org.kreach.experiments.output;

import org.jspecify.annotations.NullMarked;
