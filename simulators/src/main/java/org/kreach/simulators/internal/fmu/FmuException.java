package org.kreach.simulators.internal.fmu;

/** Something that an FMU would not do. */
class FmuException extends RuntimeException {
  private static final long serialVersionUID = 1;

  FmuException(String what) {
    super(what);
  }

  /** The FMU asked for the simulation to end. */
  static final class Ended extends FmuException {
    private static final long serialVersionUID = 1;

    Ended() {
      super("it ended the simulation");
    }
  }
}
