/** A kreach plug-in. */
@NullMarked
package com.example.tank;

import org.jspecify.annotations.NullMarked;
