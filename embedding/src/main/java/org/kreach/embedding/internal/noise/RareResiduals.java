package org.kreach.embedding.internal.noise;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.regression.Training;

/**
 * Finds the columns that say where rare, large residuals arise. The energy score barely feels an
 * event of one in a hundred, yet over a long horizon it decides the answer. So such residuals are
 * marked, in all the rows, and the marks are forecast under a log score.
 */
final class RareResiduals {
  /** In robust standard deviations. */
  private static final double RARE = 5;

  /** In nats, cross-validated; chance rarely gives half of it. */
  private static final double LEAST_GAIN = 6;

  private static final int FOLDS = 5;

  private final Matrix x;
  private final int[] folds;

  /** The rows that each kept row stands for. The marked ones come first. */
  private final double[] counts;

  private final int marked;

  private RareResiduals(Training data, int[] marks, int[] plain) {
    int[] fewMarks = Streams.subset(marks.length, 1000);
    int[] fewPlain = Streams.subset(plain.length, 3000);
    int[] rows =
        IntStream.concat(
                Arrays.stream(fewMarks).map(i -> marks[i]),
                Arrays.stream(fewPlain).map(i -> plain[i]))
            .toArray();
    int[] all = data.blocks().folds(FOLDS);
    x = data.x().select(rows);
    folds = Arrays.stream(rows).map(row -> all[row]).toArray();
    marked = fewMarks.length;
    counts =
        Vectors.concat(
            Vectors.filled(marked, (double) marks.length / marked),
            Vectors.filled(fewPlain.length, (double) plain.length / fewPlain.length));
  }

  /** The weights, with a column or two more if they locate the hazards. */
  static LocalWeights extend(LocalWeights start, Training data) {
    Matrix residuals = data.y();
    int[] probes = Streams.subset(data.rows(), 8192);
    double[] limits =
        Vectors.of(
            residuals.cols,
            j -> {
              double[] values = Vectors.select(residuals.column(j), probes);
              return RARE * (Vectors.quantile(values, 0.84) - Vectors.quantile(values, 0.16)) / 2;
            });
    IntPredicate rare =
        i ->
            IntStream.range(0, limits.length)
                .anyMatch(j -> Math.abs(residuals.get(i, j)) > limits[j]);
    int[] marks = Vectors.where(data.rows(), rare);
    if (marks.length < FOLDS || marks.length > data.rows() / 2) {
      return start;
    }
    RareResiduals hazards =
        new RareResiduals(data, marks, Vectors.where(data.rows(), rare.negate()));
    LocalWeights best = start;
    while (best.columns().length < 2) {
      List<LocalWeights> rivals = best.extensions(data.x().keep(probes));
      double[] scores =
          Parallel.map(rivals.size(), i -> hazards.score(rivals.get(i))).stream()
              .mapToDouble(score -> score)
              .toArray();
      if (rivals.isEmpty()
          || Vectors.max(scores) < hazards.score(best) + LEAST_GAIN * hazards.counts[0]) {
        break;
      }
      best = rivals.get(Vectors.argmax(scores));
    }
    return best.columns().length == start.columns().length ? start : best.settled(1);
  }

  /** The log-likelihood of each fold's marks under the local rate in the other folds. */
  private double score(LocalWeights local) {
    Matrix ranks = local.ranks(x);
    Matrix events = new Matrix(local.cells(), FOLDS);
    Matrix totals = new Matrix(local.cells(), FOLDS);
    for (int cell = 0; cell < events.rows; cell++) {
      double[] weights = local.weights(cell, ranks);
      for (int i = 0; i < weights.length; i++) {
        for (int fold = 0; fold < FOLDS; fold++) {
          double weight = fold == folds[i] ? 0 : weights[i] * counts[i];
          totals.add(cell, fold, weight);
          events.add(cell, fold, i < marked ? weight : 0);
        }
      }
    }
    double overall = marked * counts[0] / Vectors.sum(counts);
    int[] cells = local.cellsOf(x);
    return Vectors.sum(
        Vectors.of(
            x.rows,
            i -> {
              double rate =
                  0.98 * events.get(cells[i], folds[i]) / totals.get(cells[i], folds[i])
                      + 0.02 * overall;
              return counts[i] * Math.log(i < marked ? rate : 1 - rate);
            }));
  }
}
