/** Policies as they run and are stored. Not an API. Uses solve and coverage. */
@NullMarked
package org.kreach.control.internal.policy;

import org.jspecify.annotations.NullMarked;
