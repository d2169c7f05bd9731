package org.kreach.core.internal.temporal;

/** A temporal formula. The other operators are written in terms of these. */
sealed interface Logic {
  /** The upper bound of an operator that has none. */
  int FOREVER = Integer.MAX_VALUE;

  Logic TRUE = new Atom(-1);

  /** The state is in the set with this number; with -1, in any. */
  record Atom(int set) implements Logic {}

  record Not(Logic inner) implements Logic {}

  record And(Logic left, Logic right) implements Logic {}

  /** False at the last step. */
  record Next(Logic inner) implements Logic {}

  /**
   * The goal holds at some step from {@code from} to {@code to}, and {@code hold} at each before
   * it.
   */
  record Until(Logic hold, Logic goal, int from, int to) implements Logic {}

  /** At every step from {@code from} to {@code to}, all of which must exist. */
  record During(Logic inner, int from, int to) implements Logic {}

  static Logic or(Logic left, Logic right) {
    return new Not(new And(new Not(left), new Not(right)));
  }
}
