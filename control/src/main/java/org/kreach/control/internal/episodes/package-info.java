/**
 * Episodes of a system that is reset and stepped: who chooses their inputs, and what they leave.
 * Not an API. Uses question, solve and policy.
 */
@NullMarked
package org.kreach.control.internal.episodes;

import org.jspecify.annotations.NullMarked;
