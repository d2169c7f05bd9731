package org.kreach.embedding.internal.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

/**
 * Finds the few columns on which each of many outputs depends, by forward selection. One matrix
 * product scores all pairs; the best few per output are then tested exactly, by the {@link
 * SelectionRule}. That is repeated on the residuals for a few rounds.
 */
public final class SparseSelection {
  private static final int ROUNDS = 4;
  private static final int SHORTLIST = 12;
  public static final int MOST_TERMS = 40;

  /** A residual with this share of its target's sum of squares is rounding error. */
  private static final double EXACT = 1e-20;

  /** Up to this many columns, each one's square and cube are scored against every output. */
  public static final int MOST_SCREENED_FOR_CURVES = 1500;

  /** The columns chosen, and whether any entered through its square or cube. */
  public record Selected(int[] columns, boolean curved) {}

  private final int[] rows;
  private final int columns;

  /** Unit vectors. Term t is power 1 + t / columns of column t % columns. */
  private final Matrix dictionary;

  private final double price;

  public SparseSelection(RegressionTable table) {
    columns = table.regressors().rows;
    rows = table.blocks().subset(Math.max(2048, 4_000_000 / columns));
    Matrix linear = new Matrix(columns, rows.length);
    Parallel.forEach(
        columns,
        c -> linear.put(c, Matrix.row(unit(Vectors.select(table.regressors().point(c), rows)))));
    dictionary =
        columns > MOST_SCREENED_FOR_CURVES
            ? linear
            : Matrix.generate("a term", 3 * columns, rows.length, t -> power(linear, t));
    price = SelectionRule.price(candidates());
  }

  /** The number of terms among which each choice is made. */
  public int candidates() {
    return dictionary.rows;
  }

  /** Selects for each row of targets. With {@code ownFirst}, output j starts from column j. */
  public List<Selected> select(Matrix targets, boolean ownFirst) {
    Matrix residuals = new Matrix(targets.rows, rows.length);
    List<List<Integer>> terms =
        Parallel.map(targets.rows, j -> new ArrayList<>(ownFirst ? List.of(j) : List.of()));
    Parallel.forEach(
        targets.rows,
        j -> {
          residuals.put(j, Matrix.row(unit(Vectors.select(targets.point(j), rows))));
          extend(j, terms.get(j), List.of(), residuals);
        });
    int[] active = Vectors.range(targets.rows);
    int band = Math.max(64, 25_000_000 / dictionary.rows);
    for (int round = 0; round < ROUNDS && active.length > 0; round++) {
      boolean[] grew = new boolean[targets.rows];
      for (int from = 0; from < active.length; from += band) {
        int[] outputs = Arrays.copyOfRange(active, from, Math.min(active.length, from + band));
        Matrix scores = Algebra.get().product(residuals.select(outputs), false, dictionary, true);
        Parallel.forEach(
            outputs.length,
            i ->
                grew[outputs[i]] =
                    extend(outputs[i], terms.get(outputs[i]), shortlist(scores, i), residuals));
        Parallel.listener().advanced("selecting regressors", from + outputs.length, active.length);
      }
      active = Vectors.where(grew.length, j -> grew[j]);
    }
    return terms.stream()
        .map(
            chosen ->
                new Selected(
                    chosen.stream().mapToInt(t -> t % columns).distinct().sorted().toArray(),
                    chosen.stream().anyMatch(t -> t >= columns)))
        .toList();
  }

  private static List<Integer> shortlist(Matrix scores, int row) {
    double[] sizes = new double[SHORTLIST];
    int[] best = new int[SHORTLIST];
    int weakest = 0;
    for (int t = 0; t < scores.cols; t++) {
      double size = Math.abs(scores.get(row, t));
      if (size > sizes[weakest]) {
        sizes[weakest] = size;
        best[weakest] = t;
        for (int k = 0; k < SHORTLIST; k++) {
          weakest = sizes[k] < sizes[weakest] ? k : weakest;
        }
      }
    }
    return Arrays.stream(best).boxed().toList();
  }

  /** Adds the shortlisted terms that pass, updates the residual, and tells if any did. */
  private boolean extend(
      int output, List<Integer> terms, List<Integer> shortlist, Matrix residuals) {
    double[] residual = residuals.point(output);
    if (Vectors.dot(residual, residual) < EXACT) {
      return false;
    }
    Stream<Integer> curves =
        shortlist.isEmpty()
            ? Stream.of()
            : terms.stream()
                .flatMap(t -> Stream.of(columns + t % columns, 2 * columns + t % columns));
    List<Integer> open =
        Stream.concat(Stream.concat(terms.stream(), shortlist.stream()), curves)
            .distinct()
            .toList();
    int size = open.size();
    Matrix table =
        Matrix.generate(
            "a term", size + 1, rows.length, k -> k < size ? term(open.get(k)) : residual);
    int before = terms.size();
    GreedyPath path = new GreedyPath(Algebra.get().gram(table, false), rows.length, before, size);
    double[] prices = Vectors.filled(size - before, price);
    while (terms.size() < Math.min(MOST_TERMS, rows.length / 4) && path.extend(prices)) {
      terms.add(open.get(before + path.free()[terms.size() - before]));
    }
    residuals.put(output, Matrix.row(path.residualWeights()).times(table));
    return terms.size() > before;
  }

  private double[] term(int term) {
    return term < dictionary.rows ? dictionary.point(term) : power(dictionary, term);
  }

  /** A column's square or cube, less its linear part. */
  private double[] power(Matrix linear, int term) {
    double[] x = linear.point(term % columns);
    if (term < columns) {
      return x;
    }
    double[] curve = Vectors.of(x.length, i -> x[i] * x[i] * (term < 2 * columns ? 1 : x[i]));
    Vectors.addScaled(curve, -Vectors.dot(curve, x), x);
    return Vectors.deviation(curve) < 1e-9 * Math.pow(x.length, -1.5)
        ? new double[x.length]
        : unit(curve);
  }

  /** Centred and of length 1; zero if constant. */
  private static double[] unit(double[] values) {
    double mean = Vectors.mean(values);
    double length = Vectors.deviation(values) * Math.sqrt(values.length);
    return Vectors.of(values.length, i -> length > 0 ? (values[i] - mean) / length : 0);
  }
}
