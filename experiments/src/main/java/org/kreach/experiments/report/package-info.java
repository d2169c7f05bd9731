/**
 * Self-contained HTML pages: figures are described here as data, and drawn in the browser by
 * report.js. Not an API.
 */
@NullMarked
package org.kreach.experiments.report;

import org.jspecify.annotations.NullMarked;
