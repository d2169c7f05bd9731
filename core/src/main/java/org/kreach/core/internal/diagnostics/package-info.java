/** The list of diagnostic codes. Shared among the modules; not an API. Uses text. */
@NullMarked
package org.kreach.core.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
