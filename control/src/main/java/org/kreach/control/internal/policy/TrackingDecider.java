package org.kreach.control.internal.policy;

import java.util.List;
import org.kreach.control.internal.question.InputSet;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;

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
    for (int i = 0; i < states.rows; i++) {
      Track track = nearest(step, states, i, deviation);
      track.deviation(track.stepFor(step), states, i, periods, deviation);
      track.input(track.stepFor(step), deviation, input);
      rounding.round(input);
      System.arraycopy(input, 0, inputs.data, i * input.length, input.length);
    }
    return inputs;
  }

  /** The buffer has the size of a state. */
  public Track nearest(int step, Matrix states, int row, double[] buffer) {
    Track nearest = tracks.get(0);
    double least = Double.POSITIVE_INFINITY;
    for (int t = 0; tracks.size() > 1 && t < tracks.size(); t++) {
      Track track = tracks.get(t);
      track.deviation(track.stepFor(step), states, row, periods, buffer);
      double squared = 0;
      for (int j = 0; j < buffer.length; j++) {
        squared += buffer[j] * buffer[j] / (scales[j] * scales[j]);
      }
      if (squared < least) {
        least = squared;
        nearest = track;
      }
    }
    return nearest;
  }

  @Override
  public double cost() {
    return 10 + rounding.cost() + scales.length * (3.0 * tracks.size() + rounding.lower().length);
  }

  @Override
  public int batch() {
    return 4096;
  }
}
