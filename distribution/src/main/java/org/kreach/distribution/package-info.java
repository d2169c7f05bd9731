/** The build tool that writes the archive's licence notices. */
@NullMarked
package org.kreach.distribution;

import org.jspecify.annotations.NullMarked;
