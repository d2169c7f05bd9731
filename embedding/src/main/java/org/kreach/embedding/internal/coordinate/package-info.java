/** The search for each coordinate's mean and noise scale. Not an API. Uses regression and noise. */
@NullMarked
package org.kreach.embedding.internal.coordinate;

import org.jspecify.annotations.NullMarked;
