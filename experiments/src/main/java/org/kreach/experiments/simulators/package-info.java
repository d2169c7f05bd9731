/** Systems that need no Java: equations, and outside processes. Not an API. */
@NullMarked
package org.kreach.experiments.simulators;

import org.jspecify.annotations.NullMarked;
