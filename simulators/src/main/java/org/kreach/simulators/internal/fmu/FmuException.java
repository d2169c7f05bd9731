package org.kreach.simulators.internal.fmu;

/** Something that an FMU would not do. After a fatal one, none of its functions may be called. */
final class FmuException extends RuntimeException {
  private static final long serialVersionUID = 1;

  final boolean fatal;

  FmuException(String what) {
    this(what, false);
  }

  FmuException(String what, boolean fatal) {
    super(what);
    this.fatal = fatal;
  }
}
