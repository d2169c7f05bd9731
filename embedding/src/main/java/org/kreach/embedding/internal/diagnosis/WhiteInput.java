package org.kreach.embedding.internal.diagnosis;

import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.linear.Whitening;
import org.kreach.embedding.internal.diagnosis.LeastSquares.Slope;

/**
 * Tells a white excitation that is logged beside its result from a controller's output. That can be
 * nearly white too: if a PD law's zero cancels the plant's pole, each input is minus the loop gain
 * times the one before, plus the answer to the innovation.
 *
 * @param foreseen how well the whole past predicts the next input, in standard errors
 * @param serial the next input's slope on the row's own, given the reading. On a first-order plant
 *     that is minus the loop gain, whatever the dither
 * @param reading its slope on the reading, given the row's own input
 * @param shapedLikeACause whether its distribution shows that it caused the innovation
 */
record WhiteInput(double foreseen, Slope serial, Slope reading, boolean shapedLikeACause) {
  /** So many standard errors speak against a white input. */
  private static final double PATTERN = 2.5;

  /** Chance takes an estimate so many standard errors to one side in one log of 50. */
  private static final double BOUND = 2.05;

  /** One timing must misfit by so many standard errors more than the other. */
  private static final double MARGIN = 3;

  /** A value that is so many times as frequent as the average one is a limit. */
  private static final double PILE = 3;

  /**
   * @param present the row's own input and the reading
   * @param controller the fit of the next input to the whole past
   * @param innovation what that past leaves of the reading's step
   */
  static WhiteInput of(Matrix present, LeastSquares controller, double[] innovation) {
    LeastSquares brief = new LeastSquares(present, controller.targets());
    double[] fresh = controller.residuals().column(0);
    return new WhiteInput(
        controller.significance(0),
        brief.slope(0, 0),
        brief.slope(1, 0),
        causes(fresh, innovation) && !isClipped(controller.targets().column(0)));
  }

  /** A controller that saturates bends the line too. Its values pile up at their two ends. */
  private static boolean isClipped(double[] values) {
    double[] levels = Vectors.distinct(values);
    double top = levels[levels.length - 1];
    int atEnds =
        Vectors.where(values.length, i -> values[i] == levels[0] || values[i] == top).length;
    return atEnds / 2.0 > PILE * values.length / levels.length;
  }

  /**
   * What a line leaves of an effect is independent of its cause. The line fitted the wrong way
   * leaves a bend, unless both are Gaussian. So this gives the direction of a uniform or binary
   * excitation. Under a relay or a dead band both ways misfit, if only in the spread or the skew.
   */
  private static boolean causes(double[] cause, double[] effect) {
    double[] left = Whitening.residuals(Matrix.column(cause), Matrix.column(effect)).data;
    double forward = bend(cause, effect);
    return forward < BOUND
        && bend(effect, cause) > forward + MARGIN
        && bend(left, cause) < BOUND
        && evidence(Matrix.column(sizes(cause)), sizes(left)) < BOUND;
  }

  /** How far one series is from a line in another, in standard errors. */
  private static double bend(double[] x, double[] y) {
    double scale = Vectors.deviation(x);
    double[] bent = Vectors.of(x.length, i -> Math.tanh(x[i] / scale));
    return evidence(Matrix.column(bent).beside(Matrix.column(x)), y);
  }

  /** The slope on the first column, in standard errors. */
  private static double evidence(Matrix columns, double[] y) {
    return Math.abs(new LeastSquares(columns, Matrix.column(y)).slope(0, 0).along(1));
  }

  private static double[] sizes(double[] values) {
    return Vectors.of(values.length, i -> Math.abs(values[i]));
  }

  /** Whether the input is shown to come from no loop of this gain or more. */
  boolean rulesOutALoop(double gain) {
    boolean white =
        foreseen < PATTERN
            && Math.abs(serial.along(1)) < PATTERN
            && Math.abs(reading.along(1)) < PATTERN;
    // A slope above 0 is no sign of whiteness: a second pole of the plant would give it too.
    double lowest = Math.min(0, serial.value()) - BOUND * serial.error();
    return shapedLikeACause || (white && lowest > -gain);
  }
}
