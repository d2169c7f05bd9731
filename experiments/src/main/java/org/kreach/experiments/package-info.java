/**
 * What a plug-in needs: the module to extend, and the way to declare a type's parameters. Every
 * subpackage is internal to the command line.
 */
@NullMarked
package org.kreach.experiments;

import org.jspecify.annotations.NullMarked;
