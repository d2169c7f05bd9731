/**
 * What every fit starts from: the user's choices, and samples without copies. Not an API. Uses
 * kernel.
 */
@NullMarked
package org.kreach.embedding.internal.setup;

import org.jspecify.annotations.NullMarked;
