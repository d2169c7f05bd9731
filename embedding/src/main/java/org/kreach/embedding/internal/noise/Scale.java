package org.kreach.embedding.internal.noise;

import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.regression.Regression;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * The size s(x, u) of one coordinate's noise.
 *
 * @param lowest with {@code highest}, the range of log s in the data, which is never left
 */
public record Scale(int[] columns, Regression logScale, double lowest, double highest) {
  /** s at each row (x, u). */
  double[] at(Matrix queries) {
    double[] logs = logScale.at(queries.columns(columns));
    return Vectors.of(logs.length, i -> Math.exp(Vectors.clamp(logs[i], lowest, highest)));
  }

  static Scale read(Decoder in, PlugIns custom) {
    return new Scale(in.integers(), Regression.read(in, custom), in.number(), in.number());
  }

  void write(Encoder out) {
    logScale.write(out.integers(columns));
    out.number(lowest).number(highest);
  }
}
