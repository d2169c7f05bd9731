/**
 * What a program needs to read a log or run an experiment file, and what a plug-in needs: the
 * module to extend, and the way to declare a type's parameters. Every subpackage is internal.
 */
@NullMarked
package org.kreach.experiments;

import org.jspecify.annotations.NullMarked;
