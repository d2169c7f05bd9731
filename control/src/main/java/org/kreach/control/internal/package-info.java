/** The backward recursion, rollouts and planners behind the control API. Not an API. */
@NullMarked
package org.kreach.control.internal;

import org.jspecify.annotations.NullMarked;
