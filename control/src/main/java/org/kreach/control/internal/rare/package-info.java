/**
 * Failure probabilities with relative accuracy, by splitting. Not an API. Uses evidence and the
 * packages before it.
 */
@NullMarked
package org.kreach.control.internal.rare;

import org.jspecify.annotations.NullMarked;
