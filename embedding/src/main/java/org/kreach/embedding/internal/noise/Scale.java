package org.kreach.embedding.internal.noise;

import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.regression.MeanModel;
import org.kreach.embedding.internal.regression.Regression;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * The size s(x, u) of one coordinate's noise.
 *
 * @param lowest with {@code highest}, the range of log s in the data, which is never left
 */
public record Scale(int[] columns, Regression logScale, double lowest, double highest) {
  MeanModel.Output asOutput() {
    return new MeanModel.Output(columns, false, logScale);
  }

  /** s, from a value of the regression. */
  double size(double log) {
    return Math.exp(Vectors.clamp(log, lowest, highest));
  }

  static Scale read(Decoder in, PlugIns custom) {
    return new Scale(in.integers(), Regression.read(in, custom), in.number(), in.number());
  }

  void write(Encoder out) {
    logScale.write(out.integers(columns));
    out.number(lowest).number(highest);
  }
}
