/** A program that uses kreach as a library. */
@NullMarked
package com.example.thermostat;

import org.jspecify.annotations.NullMarked;
