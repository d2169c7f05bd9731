/**
 * Opens, unpacks and writes files, and says what went wrong with one. Not an API. Uses no other
 * package.
 */
@NullMarked
package org.kreach.io.internal.files;

import org.jspecify.annotations.NullMarked;
