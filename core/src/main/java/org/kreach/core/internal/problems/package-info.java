/**
 * Problems rewritten for other coordinates, and stored. Shared among the modules; not an API. Uses
 * sets and encoding.
 */
@NullMarked
package org.kreach.core.internal.problems;

import org.jspecify.annotations.NullMarked;
