/**
 * Runs kreach's commands with their sweep points and batches as Spark tasks. {@link
 * org.kreach.spark.KreachSpark} is the API.
 */
@NullMarked
package org.kreach.spark;

import org.jspecify.annotations.NullMarked;
