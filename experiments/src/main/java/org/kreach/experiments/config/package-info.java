/**
 * Binds the keys of experiment files to the records of registered types. Not an API. Uses {@code
 * bindings}.
 */
@NullMarked
package org.kreach.experiments.config;

import org.jspecify.annotations.NullMarked;
