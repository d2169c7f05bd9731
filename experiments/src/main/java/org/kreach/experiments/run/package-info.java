/** From an experiment file to its findings and output files. Not an API. */
@NullMarked
package org.kreach.experiments.run;

import org.jspecify.annotations.NullMarked;
