package org.kreach.embedding.internal.odds;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * What is drawn before the continuous coordinates: whether the step fails, and then each mode in
 * turn. All see the state, the input and the memory's summaries; a mode also sees those before it.
 *
 * @param failure null if no sample failed
 */
public record Events(@Nullable Odds failure, List<Mode> modes) {
  /** A combination of modes this unlikely from every query is left out of an expectation. */
  private static final double NEGLIGIBLE = 1e-7;

  /** One combination of next modes: the columns with those added, and its probability per row. */
  public record Branch(Matrix columns, double[] probabilities) {}

  /** A row of {@code next} that is not finite has failed. */
  public static Events search(Matrix columns, Matrix next, int[] modes) {
    boolean fails = IntStream.range(0, next.rows).anyMatch(i -> !next.isFinite(i));
    return new Events(
        fails ? Odds.search(columns, i -> !next.isFinite(i)) : null,
        fitModes(columns, next, modes, (k, x, levels) -> Mode.search(modes[k], x, levels)));
  }

  public Events refit(Matrix columns, Matrix next) {
    return new Events(
        failure == null ? null : failure.refit(columns, i -> !next.isFinite(i)),
        fitModes(columns, next, coordinates(), (k, x, levels) -> modes.get(k).refit(x, levels)));
  }

  private interface ModeFit {
    Mode fit(int index, Matrix columns, double[] next);
  }

  private static List<Mode> fitModes(Matrix columns, Matrix next, int[] modes, ModeFit fit) {
    int[] survivors = Vectors.where(next.rows, next::isFinite);
    return IntStream.range(0, modes.length)
        .mapToObj(
            k ->
                fit.fit(
                    k,
                    columns
                        .keep(survivors)
                        .beside(next.keep(survivors).columns(Arrays.copyOf(modes, k))),
                    Vectors.select(next.column(modes[k]), survivors)))
        .toList();
  }

  /** The coordinates of the modes. */
  public int[] coordinates() {
    return modes.stream().mapToInt(Mode::coordinate).toArray();
  }

  /** The probability that the step from each row fails. */
  public double[] failureRates(Matrix columns) {
    return failure == null ? new double[columns.rows] : failure.at(columns);
  }

  /** The columns, followed by one draw of the next modes. */
  public Matrix withDrawnModes(Matrix columns, RandomGenerator random) {
    Matrix all = columns;
    for (Mode mode : modes) {
      all = all.beside(Matrix.column(mode.draw(all, random)));
    }
    return all;
  }

  /** Every combination of next modes, given that the step does not fail. */
  public List<Branch> branches(Matrix columns) {
    List<Branch> branches = List.of(new Branch(columns, Vectors.filled(columns.rows, 1)));
    for (Mode mode : modes) {
      branches =
          branches.stream()
              .flatMap(branch -> split(branch, mode))
              .filter(branch -> columns.rows == 0 || Vectors.max(branch.probabilities) > NEGLIGIBLE)
              .toList();
    }
    return branches;
  }

  private static Stream<Branch> split(Branch branch, Mode mode) {
    Matrix odds = mode.probabilities(branch.columns);
    return IntStream.range(0, odds.cols)
        .mapToObj(
            to ->
                new Branch(
                    branch.columns.beside(
                        Matrix.column(Vectors.filled(odds.rows, mode.levels()[to]))),
                    Vectors.of(odds.rows, i -> branch.probabilities[i] * odds.get(i, to))));
  }
}
