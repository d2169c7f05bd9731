/**
 * How a module registers a type with Guice, and what a system's type creates. Not an API. Uses no
 * other package.
 */
@NullMarked
package org.kreach.experiments.bindings;

import org.jspecify.annotations.NullMarked;
