/**
 * Which states and inputs the samples come near. Not an API. Uses no other package of this module.
 */
@NullMarked
package org.kreach.control.internal.coverage;

import org.jspecify.annotations.NullMarked;
