package org.kreach.embedding.internal.regression;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.seam.Centers;

/** The fitted centre m(x, u) of the next state: one regression per coordinate. */
public final class MeanModel implements Centers {
  /** A regression on some of the columns of (x, u); of y - x instead of y if an increment. */
  public record Output(int[] columns, boolean increment, Regression regression) {}

  private final List<Output> outputs;

  // The affine parts, flattened so that 10,000 outputs are one pass over memory.
  private final int[] starts;
  private final int[] columns;
  private final double[] centers;
  private final double[] slopes;
  private final double[] intercepts;
  private final double[] carried;
  private final int[] nonlinear;

  public MeanModel(List<Output> outputs) {
    this.outputs = outputs;
    int d = outputs.size();
    starts = new int[d + 1];
    for (int j = 0; j < d; j++) {
      starts[j + 1] = starts[j] + outputs.get(j).columns.length;
    }
    columns = outputs.stream().flatMapToInt(o -> Arrays.stream(o.columns)).toArray();
    centers = outputs.stream().flatMapToDouble(o -> Arrays.stream(o.regression.center())).toArray();
    slopes = outputs.stream().flatMapToDouble(o -> Arrays.stream(o.regression.slopes())).toArray();
    intercepts = Vectors.of(d, j -> outputs.get(j).regression.intercept());
    carried = Vectors.of(d, j -> outputs.get(j).increment ? 1 : 0);
    nonlinear = Vectors.where(d, j -> !outputs.get(j).regression.isAffine());
  }

  public static MeanModel read(Decoder in, Function<String, Kernel> custom) {
    return new MeanModel(
        in.list(() -> new Output(in.integers(), in.flag(), Regression.read(in, custom))));
  }

  @Override
  public void write(Encoder out) {
    out.list(outputs, o -> o.regression.write(out.integers(o.columns).flag(o.increment)));
  }

  public boolean isAffine(int output) {
    return outputs.get(output).regression.isAffine();
  }

  /** The number of basis functions that one prediction evaluates. */
  public int basisSize() {
    return outputs.stream().mapToInt(o -> o.regression.weights().length).sum();
  }

  @Override
  public Matrix at(Matrix queries) {
    int d = outputs.size();
    Matrix result = new Matrix(queries.rows, d);
    double[] in = queries.data;
    for (int i = 0; i < queries.rows; i++) {
      int row = i * queries.cols;
      for (int j = 0; j < d; j++) {
        double value = intercepts[j];
        for (int k = starts[j]; k < starts[j + 1]; k++) {
          value += slopes[k] * (in[row + columns[k]] - centers[k]);
        }
        result.data[i * d + j] = value + carried[j] * in[row + j];
      }
    }
    for (int j : nonlinear) {
      double[] rest =
          outputs.get(j).regression.beyondAffine(queries.columns(outputs.get(j).columns));
      for (int i = 0; i < queries.rows; i++) {
        result.add(i, j, rest[i]);
      }
    }
    return result;
  }
}
