/** What both estimators share with the control module. Not an API. */
@NullMarked
package org.kreach.embedding.internal;

import org.jspecify.annotations.NullMarked;
