package org.kreach.control.internal.question;

/** How probabilities are computed; the constants are those of the public choice. */
public enum Solver {
  AUTO,
  RECURSION,
  ROLLOUTS
}
