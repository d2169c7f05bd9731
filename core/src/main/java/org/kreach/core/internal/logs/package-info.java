/**
 * Views of transitions as episodes, with a past and failures. Shared among the modules; not an API.
 * Uses census, carry, periods and linear.
 */
@NullMarked
package org.kreach.core.internal.logs;

import org.jspecify.annotations.NullMarked;
