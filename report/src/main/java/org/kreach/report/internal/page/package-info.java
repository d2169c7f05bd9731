/**
 * Self-contained HTML pages: blocks and charts are described here as data, and drawn in the browser
 * by report.js. Not an API. Uses no other package.
 */
@NullMarked
package org.kreach.report.internal.page;

import org.jspecify.annotations.NullMarked;
