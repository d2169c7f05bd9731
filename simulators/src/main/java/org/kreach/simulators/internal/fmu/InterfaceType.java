package org.kreach.simulators.internal.fmu;

/** The two ways to run an FMU. */
public enum InterfaceType {
  /** kreach integrates the FMU's equations. */
  MODEL_EXCHANGE("ModelExchange"),

  /** The FMU's own solver does. */
  CO_SIMULATION("CoSimulation");

  /** As the standard spells it. */
  final String tag;

  InterfaceType(String tag) {
    this.tag = tag;
  }
}
