/**
 * What other modules may ask of the estimators' machinery: stored forms, kernel names and a smooth
 * fit. Not an API. Uses any package of this module, and none uses it.
 */
@NullMarked
package org.kreach.embedding.internal.services;

import org.jspecify.annotations.NullMarked;
