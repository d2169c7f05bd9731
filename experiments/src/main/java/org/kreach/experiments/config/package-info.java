/** Reads experiment files, and binds their keys to the records of registered types. Not an API. */
@NullMarked
package org.kreach.experiments.config;

import org.jspecify.annotations.NullMarked;
