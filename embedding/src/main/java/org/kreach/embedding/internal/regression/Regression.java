package org.kreach.embedding.internal.regression;

import java.nio.ByteBuffer;
import java.nio.IntBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.kernel.Basis;
import org.kreach.embedding.internal.spi.PlugIns;

/** intercept + slopes · (x - center) + steps + a weighted sum of basis functions. */
public record Regression(
    double intercept,
    double[] center,
    double[] slopes,
    List<Design.Jump> jumps,
    double[] heights,
    @Nullable Basis basis,
    double[] weights) {
  public static Regression constant(double value, int columns) {
    return new Regression(
        value,
        new double[columns],
        new double[columns],
        List.of(),
        new double[0],
        null,
        new double[0]);
  }

  /** This affine function, plus a multiple of one function of a basis. */
  Regression plus(Basis more, int function, double weight) {
    return new Regression(
        intercept,
        center,
        slopes,
        jumps,
        heights,
        more,
        Vectors.of(more.size(), k -> k == function ? weight : 0));
  }

  public boolean isAffine() {
    return basis == null && jumps.isEmpty();
  }

  public double[] at(Matrix x) {
    double[] values =
        withSteps(
            x, basis == null ? new double[x.rows] : basis.sums(x, Matrix.column(weights)).data);
    for (int i = 0; i < x.rows; i++) {
      values[i] += intercept;
      for (int j = 0; j < x.cols; j++) {
        values[i] += slopes[j] * (x.get(i, j) - center[j]);
      }
    }
    return values;
  }

  /** y less the function. */
  double[] errors(Matrix x, double[] y) {
    double[] values = at(x);
    return Vectors.of(y.length, i -> y[i] - values[i]);
  }

  /** Adds the steps to values at the rows, in place. */
  double[] withSteps(Matrix x, double[] values) {
    for (int j = 0; j < heights.length; j++) {
      Design.Jump jump = jumps.get(j);
      for (int i = 0; i < x.rows; i++) {
        values[i] += heights[j] * jump.at(x, i);
      }
    }
    return values;
  }

  /** Its stored form as numbers, each of which holds four bytes. */
  double[] toParameters() {
    Encoder out = new Encoder();
    write(out);
    // Padded, since a kernel's name may end anywhere.
    IntBuffer words = ByteBuffer.wrap(out.integer(0).toBytes()).asIntBuffer();
    return Vectors.of(words.limit(), words::get);
  }

  static Regression fromParameters(double[] parameters) {
    Encoder bytes = new Encoder();
    Arrays.stream(parameters).forEach(word -> bytes.integer((int) word));
    return read(new Decoder(bytes.toBytes()), PlugIns.NONE);
  }

  public void write(Encoder out) {
    out.number(intercept)
        .numbers(center)
        .numbers(slopes)
        .list(jumps, jump -> out.numbers(jump.normal()).number(jump.threshold()))
        .numbers(heights)
        .flag(basis != null);
    if (basis != null) {
      basis.write(out);
    }
    out.numbers(weights);
  }

  public static Regression read(Decoder in, PlugIns custom) {
    return new Regression(
        in.number(),
        in.numbers(),
        in.numbers(),
        in.list(() -> new Design.Jump(in.numbers(), in.number())),
        in.numbers(),
        in.flag() ? Basis.read(in, custom) : null,
        in.numbers());
  }
}
