package org.kreach.embedding.internal.memory;

import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.periods.Periods;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * What a memory is made of. Each transition gives one value per channel: the readings, the inputs,
 * the changes in the readings, and the innovations, by which the next readings differ from a
 * nonlinear forecast. Channels are centred and scaled as in the samples.
 *
 * @param baseline the forecast from the reading, the input and the next modes; null if no
 *     innovation is remembered, and those channels are then 0
 */
record Signals(
    Periods periods, @Nullable MeanModel baseline, int[] modes, double[] center, double[] factor) {
  /** The four groups of channels, in their order. */
  enum Kind {
    READING("reading"),
    INPUT("input"),
    CHANGE("change"),
    INNOVATION("surprise");

    /** Its name in a report's parameters. */
    final String key;

    Kind(String key) {
      this.key = key;
    }
  }

  /** The channels before they are scaled. */
  static Matrix raw(Matrix readings, Matrix inputs, Matrix unwrappedNext, Matrix forecasts) {
    int d = readings.cols;
    int width = 3 * d + inputs.cols;
    Matrix raw = new Matrix(readings.rows, width);
    for (int i = 0; i < raw.rows; i++) {
      System.arraycopy(inputs.data, i * inputs.cols, raw.data, i * width + d, inputs.cols);
      for (int j = 0; j < d; j++) {
        raw.set(i, j, readings.get(i, j));
        raw.set(i, width - 2 * d + j, unwrappedNext.get(i, j) - readings.get(i, j));
        raw.set(i, width - d + j, unwrappedNext.get(i, j) - forecasts.get(i, j));
      }
    }
    return raw;
  }

  Matrix of(Matrix given, Matrix inputs, Matrix next) {
    Matrix readings = periods.wrap(given);
    Matrix unwrapped = periods.unwrap(next, readings);
    Matrix forecasts =
        baseline == null
            ? unwrapped
            : baseline.at(readings.beside(inputs).beside(next.columns(modes)));
    return ColumnStats.rescale(raw(readings, inputs, unwrapped, forecasts), center, factor);
  }

  Kind kind(int channel) {
    int d = periods.periods().length;
    int fromEnd = center.length - channel;
    return channel < d
        ? Kind.READING
        : fromEnd <= d ? Kind.INNOVATION : fromEnd <= 2 * d ? Kind.CHANGE : Kind.INPUT;
  }

  /** A channel's value in a system that has rested at a reading, under the mean input. */
  double atRest(int channel, Matrix readings, int row) {
    return channel >= 0 && channel < readings.cols
        ? (readings.get(row, channel) - center[channel]) * factor[channel]
        : 0;
  }

  Signals withoutBaseline() {
    return new Signals(periods, null, modes, center, factor);
  }

  static Signals read(Decoder in, PlugIns custom) {
    return new Signals(
        Periods.read(in),
        in.flag() ? MeanModel.read(in, custom) : null,
        in.integers(),
        in.numbers(),
        in.numbers());
  }

  void write(Encoder out) {
    periods.write(out);
    out.flag(baseline != null);
    if (baseline != null) {
      baseline.write(out);
    }
    out.integers(modes).numbers(center).numbers(factor);
  }
}
