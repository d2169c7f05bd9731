/**
 * Signs that a log, or the estimator's assumptions, are at fault. Not an API. Uses coordinate, odds
 * and what those use.
 */
@NullMarked
package org.kreach.embedding.internal.diagnosis;

import org.jspecify.annotations.NullMarked;
