/**
 * What the past determines and a run carries beside its reading. Shared among the modules; not an
 * API. Uses linear and encoding.
 */
@NullMarked
package org.kreach.core.internal.carry;

import org.jspecify.annotations.NullMarked;
