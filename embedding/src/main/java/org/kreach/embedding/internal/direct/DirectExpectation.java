package org.kreach.embedding.internal.direct;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.kreach.core.Points;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.kernel.Profile;
import org.kreach.embedding.internal.kernel.RadialBasis;

/** fᵀβ(x, u) for one function f. A query that no sample reaches gets 0, never NaN. */
public sealed interface DirectExpectation extends Expectation {
  DirectBasis basis();

  /** Writes what is its own; the basis is shared, and written once by the caller. */
  void write(Encoder out);

  /** Reads expectations that share a basis. */
  static List<DirectExpectation> readAll(Decoder in, DirectBasis basis) {
    Map<Double, RidgeSolver> solvers = new HashMap<>();
    return in.list(
        () -> {
          if (!in.flag()) {
            return new Ratio(basis, in.matrix());
          }
          RidgeSolver solver =
              solvers.computeIfAbsent(
                  in.number(),
                  ridge ->
                      new RidgeSolver(
                          basis.functions(), basis.functions().centres(), ridge, false));
          return new Absolute(basis, solver, in.numbers());
        });
  }

  private static double quotient(double top, double bottom) {
    double value = top / bottom;
    return Double.isFinite(value) ? value : 0;
  }

  /** kᵀ W f from the first column of weights, over kᵀ W 1 if there is a second. */
  record Ratio(DirectBasis basis, Matrix weights) implements DirectExpectation {
    /** A smaller sum may have lost terms to underflow, and is redone with shifted exponents. */
    private static final double FAINT = 1e30 * GridSums.NEGLIGIBLE;

    @Override
    public double[] at(Points states, Points inputs) {
      Matrix queries = basis.queries(states, inputs);
      if (weights.cols == 1) {
        return basis.functions().sums(queries, weights).data;
      }
      if (basis.isCostly()) {
        return shifted(queries);
      }
      return divide(
          (basis.functions() instanceof RadialBasis radial
                  ? GridSums.of(radial, queries, weights)
                  : basis.functions().sums(queries, weights))
              .data,
          queries::keep);
    }

    /** With a kernel that factors, the input's part is folded into the weights. */
    @Override
    public Points over(Points states, Points candidates) {
      int d = basis.stateDimension();
      if (!(basis.functions() instanceof RadialBasis radial)
          || radial.kernel().profile() != Profile.GAUSSIAN
          || candidates.dimension() == 0) {
        return DirectExpectation.super.over(states, candidates);
      }
      int count = candidates.count();
      int width = weights.cols;
      Matrix ofInput =
          GridSums.factor(
              radial.factorOver(IntStream.range(d, d + candidates.dimension()).toArray()),
              Matrix.of(candidates));
      Matrix folded = new Matrix(weights.rows, count * width);
      for (int c = 0; c < weights.rows; c++) {
        for (int j = 0; j < folded.cols; j++) {
          folded.set(c, j, ofInput.get(j / width, c) * weights.get(c, j % width));
        }
      }
      double[] sums =
          GridSums.of(radial.factorOver(Vectors.range(d)), Matrix.of(states), folded).data;
      return new Matrix(
          states.count(),
          count,
          width == 1
              ? sums
              : divide(
                  sums,
                  pairs ->
                      basis.queries(
                          Matrix.of(states)
                              .select(Arrays.stream(pairs).map(p -> p / count).toArray()),
                          Matrix.of(candidates)
                              .select(Arrays.stream(pairs).map(p -> p % count).toArray()))));
    }

    private double[] divide(double[] pairs, Function<int[], Matrix> queries) {
      double[] values = quotients(pairs);
      if (!anyFaint(pairs)) {
        return values;
      }
      int[] faint = Vectors.where(values.length, i -> Math.abs(pairs[2 * i + 1]) < FAINT);
      double[] redone = shifted(queries.apply(faint));
      for (int i = 0; i < faint.length; i++) {
        values[faint[i]] = redone[i];
      }
      return values;
    }

    private static boolean anyFaint(double[] pairs) {
      for (int i = 1; i < pairs.length; i += 2) {
        if (Math.abs(pairs[i]) < FAINT) {
          return true;
        }
      }
      return false;
    }

    private double[] shifted(Matrix queries) {
      return quotients(
          basis.mapRelativeFeatures(queries, 2, features -> features.times(weights)).data);
    }

    private static double[] quotients(double[] pairs) {
      double[] values = new double[pairs.length / 2];
      for (int i = 0; i < values.length; i++) {
        values[i] = quotient(pairs[2 * i], pairs[2 * i + 1]);
      }
      return values;
    }

    @Override
    public void write(Encoder out) {
      out.flag(false).matrix(weights);
    }
  }

  /** fᵀβ / Σ|β|, which needs β itself: one solve per query. */
  record Absolute(DirectBasis basis, RidgeSolver solver, double[] values)
      implements DirectExpectation {
    @Override
    public double[] at(Points states, Points inputs) {
      return basis.mapRelativeFeatures(
              basis.queries(states, inputs),
              1,
              features -> {
                Matrix betas = solver.solve(features.transpose()).transpose();
                return Matrix.fill(
                    betas.rows,
                    1,
                    (i, j) -> {
                      double[] beta = betas.point(i);
                      return quotient(Vectors.dot(beta, values), Vectors.sumOfAbs(beta));
                    });
              })
          .data;
    }

    @Override
    public void write(Encoder out) {
      out.flag(true).number(solver.ridge()).numbers(values);
    }
  }
}
