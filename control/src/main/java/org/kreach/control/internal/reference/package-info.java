/** Answers from a known model. Not an API. Uses plan and the packages before it. */
@NullMarked
package org.kreach.control.internal.reference;

import org.jspecify.annotations.NullMarked;
