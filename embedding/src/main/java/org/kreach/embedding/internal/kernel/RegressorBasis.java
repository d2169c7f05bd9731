package org.kreach.embedding.internal.kernel;

import java.util.function.Function;
import org.kreach.core.Points;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.spi.PlugIns;

/** The one function that a user's regressor has fitted. It is stored as a name and parameters. */
public final class RegressorBasis implements Basis {
  static final int TAG = 3;

  /** Nothing is known of a user's function, so it is taken to cost as much as a small kernel. */
  private static final int NOMINAL_COST = 200;

  private final String name;
  private final String key;
  private final double[] parameters;
  private final Function<Points, double[]> predictor;

  /** The key is what a saved policy asks for. */
  public RegressorBasis(Regressor regressor, String key, double[] parameters) {
    this.key = key;
    this.parameters = parameters.clone();
    name = regressor.name();
    predictor = regressor.predictor(parameters.clone());
    Require.that(predictor != null, "the regressor %s returned null from predictor", name);
  }

  static RegressorBasis read(Decoder in, PlugIns custom) {
    String key = in.text();
    return new RegressorBasis(custom.regressors().apply(key), key, in.numbers());
  }

  @Override
  public void write(Encoder out) {
    out.integer(TAG).text(key).numbers(parameters);
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public int cost() {
    return NOMINAL_COST;
  }

  /**
   * Rows that are not finite belong to runs that have failed, and the user's code never sees them.
   */
  @Override
  public Matrix features(Matrix points) {
    int[] finite = Vectors.where(points.rows, points::isFinite);
    double[] values = finite.length == 0 ? new double[0] : predictor.apply(points.keep(finite));
    Require.that(
        values != null && values.length == finite.length,
        "the regressor %s must predict one value for each of %d rows, and gave %s",
        name,
        finite.length,
        values == null ? "null" : values.length);
    Matrix result = new Matrix(points.rows, 1);
    for (int i = 0; i < finite.length; i++) {
      if (!Double.isFinite(values[i])) {
        Require.that(
            false,
            "the regressor %s predicts %s at %s",
            name,
            values[i],
            Text.vector(points.point(finite[i])));
      }
      result.data[finite[i]] = values[i];
    }
    return result;
  }

  @Override
  public Matrix sums(Matrix points, Matrix weights) {
    double[] values = features(points).data;
    return Matrix.fill(points.rows, weights.cols, (i, k) -> values[i] * weights.get(0, k));
  }
}
