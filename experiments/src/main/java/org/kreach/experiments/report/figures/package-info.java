/**
 * The page of a report, and a class for each kind of figure on it. Not an API. Uses run and what
 * that uses.
 */
@NullMarked
package org.kreach.experiments.report.figures;

import org.jspecify.annotations.NullMarked;
