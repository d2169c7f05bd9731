/**
 * Contract tests: extend one class to hold your kernel, system, regressor or estimator to what
 * kreach expects of it.
 */
@NullMarked
package org.kreach.testkit;

import org.jspecify.annotations.NullMarked;
