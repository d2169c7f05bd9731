package org.kreach.dynamics;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.hipparchus.random.SobolSequenceGenerator;
import org.kreach.core.Distribution;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;

/** Sampling plans that spread their points evenly instead of drawing them. */
final class Designs {
  private Designs() {}

  /** In the unit cube. */
  record Sobol(int dimension) implements Distribution {
    /** Hipparchus's table of direction numbers ends here. */
    static final int MAX_DIMENSION = 21_201;

    Sobol {
      Require.that(dimension <= MAX_DIMENSION, "Sobol points go up to dimension %d", MAX_DIMENSION);
    }

    Matrix unshifted(int count) {
      SobolSequenceGenerator sequence = new SobolSequenceGenerator(dimension);
      return Matrix.generate("a Sobol point", count, dimension, i -> sequence.nextVector());
    }

    @Override
    public Points draw(int count, RandomGenerator random) {
      double[] shift = Vectors.of(dimension, j -> random.nextDouble());
      Matrix points = unshifted(count);
      return Matrix.fill(count, dimension, (i, j) -> (points.get(i, j) + shift[j]) % 1);
    }

    @Override
    public boolean isRandom() {
      return false;
    }
  }

  record Grid(double[] lower, double[] upper) implements Distribution {
    @Override
    public int dimension() {
      return lower.length;
    }

    @Override
    public Points draw(int count, RandomGenerator random) {
      int axes = Vectors.where(lower.length, j -> lower[j] < upper[j]).length;
      int side = axes == 0 ? 1 : (int) Math.floor(Math.pow(count, 1.0 / axes) + 1e-9);
      Require.that(
          side > 1 || axes == 0,
          "a grid over %d coordinates needs at least 2^%d points, not %d; use sobol or uniform",
          axes,
          axes,
          count);
      int[] counts =
          IntStream.range(0, lower.length).map(j -> lower[j] < upper[j] ? side : 1).toArray();
      Matrix nodes = Matrix.of(Points.grid(lower, upper, counts));
      int[] extra = Streams.permutation(nodes.rows, random);
      return nodes.select(
          IntStream.range(0, count).map(i -> i < nodes.rows ? i : extra[i % nodes.rows]).toArray());
    }

    @Override
    public boolean isRandom() {
      return false;
    }
  }
}
