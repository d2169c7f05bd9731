package org.kreach.embedding.internal.odds;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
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

  public static final Events NONE = new Events(null, List.of());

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

  /**
   * One next state for each row, given how to draw the continuous coordinates from the columns and
   * the next modes.
   */
  public Matrix draw(Matrix columns, UnaryOperator<Matrix> continuous, RandomGenerator random) {
    Matrix queries = withDrawnModes(columns, random);
    Matrix next = withModes(continuous.apply(queries), i -> i, queries);
    double[] rates = failure == null ? new double[0] : failure.at(columns);
    for (int i = 0; i < rates.length; i++) {
      if (random.nextDouble() < rates[i]) {
        Arrays.fill(next.data, i * next.cols, (i + 1) * next.cols, Double.NaN);
      }
    }
    return next;
  }

  /** The next states, with their modes taken from the last columns of some row of the queries. */
  public Matrix withModes(Matrix next, IntUnaryOperator row, Matrix queries) {
    Matrix result = modes.isEmpty() ? next : next.copy();
    for (int k = 0; k < modes.size(); k++) {
      for (int i = 0; i < next.rows; i++) {
        result.set(
            i,
            modes.get(k).coordinate(),
            queries.get(row.applyAsInt(i), queries.cols - modes.size() + k));
      }
    }
    return result;
  }

  public static Events read(Decoder in) {
    return new Events(
        in.flag() ? Odds.read(in) : null,
        in.list(
            () ->
                new Mode(in.integer(), in.numbers(), in.list(() -> in.list(() -> Odds.read(in))))));
  }

  public void write(Encoder out) {
    out.flag(failure != null);
    if (failure != null) {
      failure.write(out);
    }
    out.list(
        modes,
        mode ->
            out.integer(mode.coordinate())
                .numbers(mode.levels())
                .list(mode.chains(), chain -> out.list(chain, odds -> odds.write(out))));
  }

  /** The columns, followed by one draw of the next modes. */
  private Matrix withDrawnModes(Matrix columns, RandomGenerator random) {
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
