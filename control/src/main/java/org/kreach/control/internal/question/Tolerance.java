package org.kreach.control.internal.question;

import org.kreach.core.internal.text.Require;

/**
 * The standard error at which rollouts stop.
 *
 * @param binding whether a user asked for it, so that no effort is spared; otherwise it only ends
 *     them early
 */
public record Tolerance(double error, boolean binding) {
  public static final Tolerance NONE = new Tolerance(0, false);

  public static Tolerance demanded(double error) {
    Require.that(
        error >= 1e-4 && error <= 0.1, "tolerance must be between 0.0001 and 0.1, not %s", error);
    return new Tolerance(error, true);
  }

  /** The runs from a start whose probability is one half, in the place of the usual number. */
  public int runs(int usual) {
    double needed = Math.ceil(0.25 / (error * error));
    return (int) (binding ? needed : Math.min(usual, needed));
  }
}
