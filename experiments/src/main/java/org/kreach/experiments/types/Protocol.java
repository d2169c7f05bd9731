package org.kreach.experiments.types;

/** How kreach talks to an outside simulator. */
enum Protocol {
  /** It is given any state and input, and answers with the next state. */
  TRANSITIONS,
  /** It is reset, and then stepped. */
  EPISODES;

  static final String DOC =
      "transitions sets the state at each step; episodes only resets and steps; left out,"
          + " transitions";
  static final String PERIOD = "for each state that wraps, its period";

  static final String NO_BATCH =
      "batch is for protocol: transitions; an episode is stepped by itself";
}
