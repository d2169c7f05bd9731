package org.kreach.simulators.internal.fmu;

/**
 * One number of a variable.
 *
 * @param index in row-major order; 0 for a scalar
 * @param size how many numbers the variable has
 */
record Entry(String name, Variable variable, int index, int size) {
  /** The same for all aliases of a number. */
  String key() {
    return variable.type().replace("Enumeration", "Integer") + variable.reference() + "/" + index;
  }
}
