/** The built-in types of experiment files, one record each. Not an API. */
@NullMarked
package org.kreach.experiments.types;

import org.jspecify.annotations.NullMarked;
