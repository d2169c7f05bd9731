package org.kreach.control.internal.policy;

import java.util.Arrays;
import java.util.List;
import org.kreach.control.internal.question.InputSet;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * Follows whichever of some tracks is nearest at each step, so it needs no record of where it
 * began.
 *
 * @param scales by which each coordinate's distance is divided
 */
public record TrackingDecider(
    List<Track> tracks, double[] scales, double[] periods, InputRounding rounding)
    implements Decider {
  static final String TAG = "tracks";

  static TrackingDecider read(Decoder in) {
    return new TrackingDecider(
        in.list(() -> new Track(in.matrix(), in.matrix(), in.matrix())),
        in.numbers(),
        in.numbers(),
        new InputRounding(new InputSet(in.matrix(), in.flag())));
  }

  @Override
  public void write(Encoder out) {
    out.text(TAG)
        .list(
            tracks,
            track -> out.matrix(track.states()).matrix(track.inputs()).matrix(track.gains()))
        .numbers(scales)
        .numbers(periods)
        .matrix(rounding.inputs().candidates())
        .flag(rounding.inputs().continuous());
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    Matrix inputs = new Matrix(states.rows, candidates.cols);
    double[] deviation = new double[states.cols];
    double[] input = new double[inputs.cols];
    int[] nearest = nearest(step, states);
    for (int i = 0; i < states.rows; i++) {
      Track track = tracks.get(nearest[i]);
      track.deviation(track.stepFor(step), states, i, periods, deviation);
      track.input(track.stepFor(step), deviation, input);
      rounding.round(input);
      System.arraycopy(input, 0, inputs.data, i * input.length, input.length);
    }
    return inputs;
  }

  /** The place among the tracks of the one nearest to each state. */
  public int[] nearest(int step, Matrix states) {
    int[] nearest = new int[states.rows];
    if (tracks.size() == 1) {
      return nearest;
    }
    double[][] columns = states.transpose().toArray();
    double[] least = Vectors.filled(states.rows, Double.POSITIVE_INFINITY);
    double[] squared = new double[states.rows];
    for (int t = 0; t < tracks.size(); t++) {
      Track track = tracks.get(t);
      Arrays.fill(squared, 0);
      for (int j = 0; j < columns.length; j++) {
        addSquares(squared, columns[j], track.states().get(track.stepFor(step), j), j);
      }
      for (int i = 0; i < nearest.length; i++) {
        if (squared[i] < least[i]) {
          least[i] = squared[i];
          nearest[i] = t;
        }
      }
    }
    return nearest;
  }

  /** Works down a whole column, which the compiler turns into vector code. */
  private void addSquares(double[] sums, double[] column, double from, int axis) {
    double period = periods[axis];
    double[] values =
        period == 0
            ? column
            : Vectors.of(column.length, i -> from + Math.IEEEremainder(column[i] - from, period));
    Vectors.addSquaredGaps(sums, 1 / (scales[axis] * scales[axis]), values, from);
  }

  @Override
  public double cost() {
    return 10 + rounding.cost() + scales.length * (3.0 * tracks.size() + rounding.lower().length);
  }

  @Override
  public Decider firstSteps(int steps) {
    return new TrackingDecider(
        tracks.stream().map(track -> track.firstSteps(steps)).toList(), scales, periods, rounding);
  }

  @Override
  public int batch() {
    return 4096;
  }
}
