/** Reads tables as people save them, and turns them into transitions and points. Not an API. */
@NullMarked
package org.kreach.experiments.data;

import org.jspecify.annotations.NullMarked;
