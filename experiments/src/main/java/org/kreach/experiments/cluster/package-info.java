/**
 * Turns sweep points and batches into tasks for other machines, and ships the files that they need.
 * It knows no scheduler. Not an API. Uses sweep, job, batches and config.
 */
@NullMarked
package org.kreach.experiments.cluster;

import org.jspecify.annotations.NullMarked;
