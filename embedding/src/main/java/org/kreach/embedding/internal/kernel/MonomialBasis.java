package org.kreach.embedding.internal.kernel;

import java.util.List;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * Products of scaled coordinates. Each coordinate is held within bounds, so that beyond the samples
 * a polynomial levels off, as a kernel does.
 *
 * @param monomials for each, the coordinates that it multiplies, repeated for a power
 */
public record MonomialBasis(
    double[] center, double[] factor, double[] lower, double[] upper, List<int[]> monomials)
    implements Basis {
  static final int TAG = 2;

  /** Polynomials are trusted this share of a coordinate's range beyond the samples. */
  private static final double REACH = 0.1;

  /** Scaled so that the samples lie between -1 and 1. */
  public static MonomialBasis over(ColumnStats stats, List<int[]> monomials) {
    int p = stats.mean().length;
    double[] range = Vectors.of(p, j -> stats.max()[j] - stats.min()[j]);
    return new MonomialBasis(
        stats.mean(),
        Vectors.of(
            p,
            j ->
                stats.deviation()[j] == 0
                    ? 0
                    : 1
                        / Math.max(
                            stats.max()[j] - stats.mean()[j], stats.mean()[j] - stats.min()[j])),
        Vectors.of(p, j -> stats.min()[j] - REACH * range[j]),
        Vectors.of(p, j -> stats.max()[j] + REACH * range[j]),
        monomials);
  }

  static MonomialBasis read(Decoder in) {
    return new MonomialBasis(
        in.numbers(), in.numbers(), in.numbers(), in.numbers(), in.list(in::integers));
  }

  @Override
  public void write(Encoder out) {
    out.integer(TAG)
        .numbers(center)
        .numbers(factor)
        .numbers(lower)
        .numbers(upper)
        .list(monomials, out::integers);
  }

  @Override
  public int size() {
    return monomials.size();
  }

  @Override
  public Matrix features(Matrix points) {
    double[][] columns = new double[center.length][];
    return Matrix.generate(
            "a monomial",
            size(),
            points.rows,
            k -> product(points, columns, monomials.get(k), new double[points.rows]))
        .transpose();
  }

  @Override
  public Matrix sums(Matrix points, Matrix weights) {
    double[][] columns = new double[center.length][];
    double[][] sums = new double[weights.cols][points.rows];
    double[] buffer = new double[points.rows];
    for (int k = 0; k < size(); k++) {
      product(points, columns, monomials.get(k), buffer);
      for (int f = 0; f < sums.length; f++) {
        Vectors.addScaled(sums[f], weights.get(k, f), buffer);
      }
    }
    return sums.length == 1 ? Matrix.column(sums[0]) : Matrix.ofRows("sums", sums).transpose();
  }

  /**
   * Works down whole columns, which the compiler turns into vector code; each is scaled on first
   * use.
   */
  private double[] product(Matrix points, double[][] columns, int[] monomial, double[] out) {
    System.arraycopy(column(points, columns, monomial[0]), 0, out, 0, out.length);
    for (int at = 1; at < monomial.length; at++) {
      Vectors.multiply(out, column(points, columns, monomial[at]), out);
    }
    return out;
  }

  private double[] column(Matrix points, double[][] columns, int j) {
    if (columns[j] == null) {
      double[] scaled = new double[points.rows];
      for (int i = 0; i < scaled.length; i++) {
        scaled[i] = (Vectors.clamp(points.get(i, j), lower[j], upper[j]) - center[j]) * factor[j];
      }
      columns[j] = scaled;
    }
    return columns[j];
  }
}
