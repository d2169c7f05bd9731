package org.kreach.control.internal.question;

/** Planners maximise the probability of success less {@code rate} times the expected cost. */
public record Price(StageCost cost, double rate) {
  public static final Price NONE = new Price((step, states, inputs) -> new double[states.rows], 0);

  public boolean isCharged() {
    return rate > 0;
  }
}
