package org.kreach.embedding.internal.direct;

import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Points;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.internal.kernel.Basis;
import org.kreach.embedding.internal.kernel.RadialBasis;
import org.kreach.embedding.internal.spi.PlugIns;
import org.kreach.embedding.internal.spi.Queries;

/** The functions of (x, u) in which one direct embedding writes all its expectations. */
public final class DirectBasis {
  private static final int MOST_REMEMBERED = 1 << 24;

  private final Basis functions;
  private final int stateDimension;
  private final int inputDimension;
  private volatile @Nullable Remembered last;

  private record Remembered(Matrix queries, Matrix features) {}

  DirectBasis(Basis functions, int stateDimension, int inputDimension) {
    this.functions = functions;
    this.stateDimension = stateDimension;
    this.inputDimension = inputDimension;
  }

  public static DirectBasis read(Decoder in, PlugIns custom) {
    return new DirectBasis(Basis.read(in, custom), in.integer(), in.integer());
  }

  public void write(Encoder out) {
    functions.write(out);
    out.integer(stateDimension).integer(inputDimension);
  }

  Basis functions() {
    return functions;
  }

  int stateDimension() {
    return stateDimension;
  }

  Matrix queries(Points states, Points inputs) {
    return Queries.of(states, inputs, stateDimension, inputDimension);
  }

  /** Whether features come from a matrix product, and so are worth keeping. */
  boolean isCostly() {
    return functions instanceof RadialBasis radial && !radial.isFused();
  }

  /** Hands the relative features to {@code use} a tile at a time, and stacks what it returns. */
  Matrix mapRelativeFeatures(Matrix queries, int columns, UnaryOperator<Matrix> use) {
    if (isCostly()
        && (long) queries.rows * functions.size() <= MOST_REMEMBERED
        && queries.rows > 0) {
      // A recursion asks about the same successors at every step.
      Remembered known = last;
      if (known == null || !Arrays.equals(known.queries.data, queries.data)) {
        known = new Remembered(queries, functions.relativeFeatures(queries));
        last = known;
      }
      return use.apply(known.features);
    }
    Matrix result = new Matrix(queries.rows, columns);
    Parallel.tiles(
        queries.rows,
        functions.tileRows(),
        (from, to) ->
            result.put(from, use.apply(functions.relativeFeatures(queries.slice(from, to)))));
    return result;
  }
}
