/**
 * NumPy, MATLAB and HDF5 files, and files side by side. Uses {@code cells}, {@code rows} and {@code
 * text}.
 */
@NullMarked
package org.kreach.data.internal.arrays;

import org.jspecify.annotations.NullMarked;
