/** Signs that the estimator's assumptions fail. Not an API. Uses coordinate and what that uses. */
@NullMarked
package org.kreach.embedding.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
