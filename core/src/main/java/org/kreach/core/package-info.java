/**
 * The vocabulary that every other module shares: points, transitions, regions, problems, systems
 * and policies.
 */
@NullMarked
package org.kreach.core;

import org.jspecify.annotations.NullMarked;
