package org.kreach.embedding.internal.odds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.Mixture;

/**
 * What is drawn before the continuous coordinates: whether the step fails, and then each mode in
 * turn. All see the state, the input and the memory's summaries; a mode also sees those before it.
 *
 * @param failure null if no sample failed
 */
public record Events(@Nullable Odds failure, List<ModeChain> modes) {
  /** A combination of modes this unlikely from every query is left out of an expectation. */
  private static final double NEGLIGIBLE = 1e-7;

  public static final Events NONE = new Events(null, List.of());

  /** A row of {@code next} that is not finite has failed. */
  public static Events search(Matrix columns, Matrix next, int[] modes) {
    boolean fails = IntStream.range(0, next.rows).anyMatch(i -> !next.isFinite(i));
    return new Events(
        fails ? Odds.search(columns, i -> !next.isFinite(i)) : null,
        fitModes(columns, next, modes, (k, x, levels) -> ModeChain.search(modes[k], x, levels)));
  }

  public Events refit(Matrix columns, Matrix next) {
    return new Events(
        failure == null ? null : failure.refit(columns, i -> !next.isFinite(i)),
        fitModes(columns, next, coordinates(), (k, x, levels) -> modes.get(k).refit(x, levels)));
  }

  private interface ModeFit {
    ModeChain fit(int index, Matrix columns, double[] next);
  }

  private static List<ModeChain> fitModes(Matrix columns, Matrix next, int[] modes, ModeFit fit) {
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
    return modes.stream().mapToInt(ModeChain::coordinate).toArray();
  }

  /** Whether there is no mode, and a step is as likely to fail anywhere. */
  public boolean areAlikeEverywhere() {
    return modes.isEmpty() && (failure == null || failure.terms().isEmpty());
  }

  /**
   * One next state for each row, given how to draw the continuous coordinates from the columns and
   * the next modes.
   */
  public Matrix draw(Matrix columns, UnaryOperator<Matrix> continuous, RandomGenerator random) {
    Matrix queries = withDrawnModes(columns, random);
    Matrix next = withModes(continuous.apply(queries), queries);
    double[] rates = failure == null ? new double[0] : failure.at(columns);
    for (int i = 0; i < rates.length; i++) {
      if (random.nextDouble() < rates[i]) {
        Arrays.fill(next.data, i * next.cols, (i + 1) * next.cols, Double.NaN);
      }
    }
    return next;
  }

  /** The next states, with their modes taken from the last columns of the queries. */
  public Matrix withModes(Matrix next, Matrix queries) {
    Matrix result = modes.isEmpty() ? next : next.copy();
    for (int k = 0; k < modes.size(); k++) {
      for (int i = 0; i < next.rows; i++) {
        result.set(i, modes.get(k).coordinate(), queries.get(i, queries.cols - modes.size() + k));
      }
    }
    return result;
  }

  public static Events read(Decoder in) {
    return new Events(
        in.flag() ? Odds.read(in) : null,
        in.list(
            () ->
                new ModeChain(
                    in.integer(), in.numbers(), in.list(() -> in.list(() -> Odds.read(in))))));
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
    for (ModeChain mode : modes) {
      all = all.beside(Matrix.column(mode.draw(all, random)));
    }
    return all;
  }

  /** The columns followed by each combination of next modes, with the chance of surviving to it. */
  public Mixture branches(Matrix columns) {
    if (failure == null && modes.isEmpty()) {
      return Mixture.certain(columns);
    }
    double[] rates = failure == null ? new double[columns.rows] : failure.at(columns);
    Mixture branches =
        new Mixture(List.of(columns), List.of(Vectors.of(rates.length, i -> 1 - rates[i])));
    for (ModeChain mode : modes) {
      branches = split(branches, mode);
    }
    return branches;
  }

  private static Mixture split(Mixture branches, ModeChain mode) {
    Mixture finer = new Mixture(new ArrayList<>(), new ArrayList<>());
    for (int b = 0; b < branches.centers().size(); b++) {
      Matrix columns = branches.centers().get(b);
      Matrix odds = mode.probabilities(columns);
      for (int to = 0; to < odds.cols; to++) {
        double[] weights = odds.column(to);
        Vectors.multiply(weights, branches.weights().get(b), weights);
        boolean last = b + 1 == branches.centers().size() && to + 1 == odds.cols;
        if (Arrays.stream(weights).anyMatch(weight -> weight > NEGLIGIBLE)
            || (last && finer.centers().isEmpty())) {
          finer
              .centers()
              .add(columns.beside(Matrix.column(Vectors.filled(odds.rows, mode.levels()[to]))));
          finer.weights().add(weights);
        }
      }
    }
    return finer;
  }
}
