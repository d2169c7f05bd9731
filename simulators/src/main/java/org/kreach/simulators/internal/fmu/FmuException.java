package org.kreach.simulators.internal.fmu;

/** Something that an FMU would not do. */
final class FmuException extends RuntimeException {
  private static final long serialVersionUID = 1;

  FmuException(String what) {
    super(what);
  }
}
