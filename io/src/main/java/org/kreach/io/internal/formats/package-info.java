/** Parses YAML and JSON, and writes JSON and CSV. Not an API. Uses {@code files}. */
@NullMarked
package org.kreach.io.internal.formats;

import org.jspecify.annotations.NullMarked;
