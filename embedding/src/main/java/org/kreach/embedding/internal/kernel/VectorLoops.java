package org.kreach.embedding.internal.kernel;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.kreach.core.internal.linear.Matrix;

/**
 * The loops on the Vector API.
 *
 * <p>In {@link #sums} each lane is a query, so every sum runs over the centres in the scalar order.
 * Distance, exponential and sum pass over one small buffer that stays in the first-level cache. No
 * vector crosses a method boundary, where a missed inlining would allocate it. Fused multiply-add
 * is avoided because its scalar twin is ruinously slow on processors without it.
 */
public final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();
  private static final int CHUNK = 128;
  private static final ScalarLoops TAIL = new ScalarLoops();

  static boolean isAccelerated() {
    return LANES >= 2;
  }

  @Override
  public void sums(
      Profile profile,
      Matrix queries,
      int from,
      int to,
      Matrix centres,
      Matrix weights,
      Matrix out) {
    int cols = weights.cols;
    double[] lanes = new double[queries.cols * LANES];
    double[] buffer = new double[CHUNK * LANES];
    double[] totals = new double[cols * LANES];
    for (int q = from; q < to; q += LANES) {
      int used = Math.min(LANES, to - q);
      gather(queries, q, used, lanes);
      Arrays.fill(totals, 0);
      for (int c = 0; c < centres.cols; c += CHUNK) {
        chunk(profile, lanes, centres, c, weights, buffer, totals);
      }
      scatter(totals, q, used, out);
    }
  }

  // Each loop has a method of its own: a method with several is compiled again for each.
  private static void gather(Matrix queries, int first, int used, double[] lanes) {
    for (int i = 0; i < lanes.length; i++) {
      lanes[i] = queries.get(first + Math.min(i % LANES, used - 1), i / LANES);
    }
  }

  private static void scatter(double[] totals, int first, int used, Matrix out) {
    for (int lane = 0; lane < used; lane++) {
      for (int j = 0; j < out.cols; j++) {
        out.set(first + lane, j, totals[j * LANES + lane]);
      }
    }
  }

  private void chunk(
      Profile profile,
      double[] lanes,
      Matrix centres,
      int c,
      Matrix weights,
      double[] buffer,
      double[] totals) {
    int cols = weights.cols;
    int count = Math.min(CHUNK, centres.cols - c);
    firstAxis(lanes, centres.data, c, count, buffer);
    for (int j = 1; j < centres.rows; j++) {
      nextAxis(lanes, j * LANES, centres.data, j * centres.cols + c, count, buffer);
    }
    apply(profile, buffer, 0, count * LANES);
    int j = 0;
    for (; j + 6 <= cols; j += 6) {
      sixColumns(buffer, count, weights.data, c * cols + j, cols, totals, j * LANES);
    }
    for (; j < cols; j += 2) {
      twoColumns(
          buffer,
          count,
          weights.data,
          c * cols + j,
          cols,
          totals,
          j * LANES,
          Math.min(1, cols - 1 - j));
    }
  }

  private static void firstAxis(
      double[] lanes, double[] centres, int at, int count, double[] buffer) {
    DoubleVector x = DoubleVector.fromArray(SPECIES, lanes, 0);
    for (int c = 0; c < count; c++) {
      DoubleVector gap = x.sub(centres[at + c]);
      gap.mul(gap).intoArray(buffer, c * LANES);
    }
  }

  private static void nextAxis(
      double[] lanes, int axis, double[] centres, int at, int count, double[] buffer) {
    DoubleVector x = DoubleVector.fromArray(SPECIES, lanes, axis);
    for (int c = 0; c < count; c++) {
      DoubleVector gap = x.sub(centres[at + c]);
      gap.mul(gap)
          .add(DoubleVector.fromArray(SPECIES, buffer, c * LANES))
          .intoArray(buffer, c * LANES);
    }
  }

  /** With {@code second} 0, both sums are of the same column. */
  private static void twoColumns(
      double[] buffer,
      int count,
      double[] weights,
      int at,
      int stride,
      double[] totals,
      int to,
      int second) {
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, totals, to);
    DoubleVector s1 = DoubleVector.fromArray(SPECIES, totals, to + second * LANES);
    for (int c = 0; c < count; c++) {
      DoubleVector k = DoubleVector.fromArray(SPECIES, buffer, c * LANES);
      s0 = s0.add(k.mul(weights[at + c * stride]));
      s1 = s1.add(k.mul(weights[at + c * stride + second]));
    }
    s0.intoArray(totals, to);
    s1.intoArray(totals, to + second * LANES);
  }

  private static void sixColumns(
      double[] buffer, int count, double[] weights, int at, int stride, double[] totals, int to) {
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, totals, to);
    DoubleVector s1 = DoubleVector.fromArray(SPECIES, totals, to + LANES);
    DoubleVector s2 = DoubleVector.fromArray(SPECIES, totals, to + 2 * LANES);
    DoubleVector s3 = DoubleVector.fromArray(SPECIES, totals, to + 3 * LANES);
    DoubleVector s4 = DoubleVector.fromArray(SPECIES, totals, to + 4 * LANES);
    DoubleVector s5 = DoubleVector.fromArray(SPECIES, totals, to + 5 * LANES);
    for (int c = 0; c < count; c++) {
      DoubleVector k = DoubleVector.fromArray(SPECIES, buffer, c * LANES);
      int w = at + c * stride;
      s0 = s0.add(k.mul(weights[w]));
      s1 = s1.add(k.mul(weights[w + 1]));
      s2 = s2.add(k.mul(weights[w + 2]));
      s3 = s3.add(k.mul(weights[w + 3]));
      s4 = s4.add(k.mul(weights[w + 4]));
      s5 = s5.add(k.mul(weights[w + 5]));
    }
    s0.intoArray(totals, to);
    s1.intoArray(totals, to + LANES);
    s2.intoArray(totals, to + 2 * LANES);
    s3.intoArray(totals, to + 3 * LANES);
    s4.intoArray(totals, to + 4 * LANES);
    s5.intoArray(totals, to + 5 * LANES);
  }

  @Override
  public void row(Profile profile, Matrix queries, int row, Matrix centres, Matrix out) {
    int at = row * out.cols;
    int whole = SPECIES.loopBound(out.cols);
    Arrays.fill(out.data, at, at + whole, 0);
    for (int j = 0; j < centres.rows; j++) {
      addAxis(queries.get(row, j), centres.data, j * centres.cols, whole, out.data, at);
    }
    ScalarLoops.distances(queries, row, centres, whole, out.cols, out.data, at);
    apply(profile, out.data, at, at + out.cols);
  }

  private static void addAxis(
      double x, double[] centres, int from, int count, double[] out, int at) {
    for (int c = 0; c < count; c += LANES) {
      DoubleVector gap = DoubleVector.fromArray(SPECIES, centres, from + c).sub(x);
      gap.mul(gap).add(DoubleVector.fromArray(SPECIES, out, at + c)).intoArray(out, at + c);
    }
  }

  @Override
  public void apply(Profile profile, double[] squared, int from, int to) {
    int end = from + SPECIES.loopBound(to - from);
    switch (profile) {
      case GAUSSIAN -> decay(squared, from, end, 0.5);
      case MULTIQUADRIC -> root(squared, from, end, 1, 1);
      default -> {
        root(squared, from, end, profile.order, 0);
        double[] roots =
            profile == Profile.LAPLACIAN ? new double[0] : Arrays.copyOfRange(squared, from, end);
        decay(squared, from, end, 1);
        timesPolynomial(squared, from, roots, profile.linearTerm(), profile.quadraticTerm());
      }
    }
    if (end < to) {
      TAIL.apply(profile, squared, end, to);
    }
  }

  private static void root(double[] values, int from, int to, double factor, double shift) {
    for (int i = from; i < to; i += LANES) {
      DoubleVector.fromArray(SPECIES, values, i).mul(factor).add(shift).sqrt().intoArray(values, i);
    }
  }

  private static void timesPolynomial(
      double[] values, int from, double[] roots, double linear, double quadratic) {
    for (int i = 0; i < roots.length; i += LANES) {
      DoubleVector s = DoubleVector.fromArray(SPECIES, roots, i);
      s.mul(quadratic)
          .add(linear)
          .mul(s)
          .add(1)
          .mul(DoubleVector.fromArray(SPECIES, values, from + i))
          .intoArray(values, from + i);
    }
  }

  /** {@link Profile#decay} of factor times each value. */
  private static void decay(double[] values, int from, int to, double factor) {
    for (int i = from; i < to; i += LANES) {
      DoubleVector raw = DoubleVector.fromArray(SPECIES, values, i).mul(factor);
      var beyond = raw.compare(VectorOperators.GT, Profile.CUTOFF);
      DoubleVector t = raw.blend(0, beyond);
      DoubleVector rounded = t.mul(-Profile.LOG2_E).add(Profile.ROUNDER);
      DoubleVector n = rounded.sub(Profile.ROUNDER);
      DoubleVector r = n.mul(-Profile.LN2_HIGH).sub(t).add(n.mul(-Profile.LN2_LOW));
      DoubleVector r2 = r.mul(r);
      DoubleVector even =
          r2.mul(1.0 / 3628800)
              .add(1.0 / 40320)
              .mul(r2)
              .add(1.0 / 720)
              .mul(r2)
              .add(1.0 / 24)
              .mul(r2)
              .add(0.5)
              .mul(r2)
              .add(1);
      DoubleVector odd =
          r2.mul(1.0 / 39916800)
              .add(1.0 / 362880)
              .mul(r2)
              .add(1.0 / 5040)
              .mul(r2)
              .add(1.0 / 120)
              .mul(r2)
              .add(1.0 / 6)
              .mul(r2)
              .add(1);
      DoubleVector power =
          rounded.reinterpretAsLongs().lanewise(VectorOperators.LSHL, 52).reinterpretAsDoubles();
      odd.mul(r).add(even).mul(power).blend(0, beyond).intoArray(values, i);
    }
  }
}
