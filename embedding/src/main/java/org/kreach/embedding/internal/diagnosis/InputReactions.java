package org.kreach.embedding.internal.diagnosis;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.linear.Whitening;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.internal.odds.Odds;
import org.kreach.embedding.internal.spi.Queries;

/**
 * The partial correlation of later inputs with a step's innovation, given the past. In an open loop
 * they are unrelated, however smooth the input and however well the state predicts it.
 */
public final class InputReactions {
  private static final int MOST_ROWS = 8192;
  private static final int MOST_COLUMNS = 128;
  private static final int LAGS = 6;

  /** A controller may answer at once, late, or a little in each of many steps. */
  private static final int[] LEADS = {1, 2, 4, 8};

  /** Products are summed over runs of this many rows, so that their dependence does not count. */
  private static final int RUN = 8;

  /** Chance passes this many standard errors once in 150,000 tests. */
  private static final double STANDARD_ERRORS = 4.5;

  /** A reaction must explain this share of the input's variance to matter. */
  private static final double LEAST_SHARE = 1e-3;

  /** An input with less than this share unexplained by the readings was set by feedback alone. */
  private static final double DETERMINED = 0.01;

  /**
   * If the next row's input explains this share of a step's innovation, that input drove the step.
   */
  private static final double ACTED = 0.1;

  private final Transitions samples;
  private final int[] rows;
  private final int[] leads;

  /** The readings and inputs at each row and at the rows before it; the present ones come first. */
  private final Matrix past;

  private final Matrix changes;
  private final Matrix innovations;

  /** What the past leaves unexplained of the inputs at each lead. */
  private final List<Matrix> later;

  private final double[] spread;

  private InputReactions(Transitions samples, int[] rows, int lags, int[] leads) {
    this.samples = samples;
    this.rows = rows;
    this.leads = leads;
    Matrix queries = Queries.of(samples);
    past =
        IntStream.rangeClosed(0, lags)
            .mapToObj(lag -> queries.select(shifted(-lag)))
            .reduce(Matrix::beside)
            .orElseThrow();
    changes = Episodes.unwrappedNext(samples).select(rows);
    Vectors.addScaled(changes.data, -1, Matrix.of(samples.states()).select(rows).data);
    innovations = Whitening.residuals(past, changes);
    later =
        Arrays.stream(leads).mapToObj(lead -> Whitening.residuals(past, inputsAt(lead))).toList();
    spread = ColumnStats.of(Matrix.of(samples.inputs())).deviation();
  }

  /** Empty if there are no inputs, or too few consecutive rows to tell. */
  public static Optional<InputReactions> of(Transitions samples) {
    int width = samples.stateDimension() + samples.inputDimension();
    if (samples.inputDimension() == 0
        || width > MOST_COLUMNS
        || !Episodes.areTrajectories(samples)) {
      return Optional.empty();
    }
    int[] ages = Episodes.ages(samples);
    // Lags and leads together may cost about half of the rows.
    int room =
        Math.max(
            1,
            (int)
                Vectors.quantile(
                    Arrays.stream(Streams.subset(ages.length, MOST_ROWS))
                        .mapToDouble(row -> ages[row])
                        .toArray(),
                    0.5));
    int lags =
        Math.max(
            0,
            Math.min(
                Math.min(LAGS, room / 2), Math.min(MOST_COLUMNS, ages.length / 8) / width - 1));
    int[] leads = Arrays.stream(LEADS).filter(lead -> lead <= room - lags).toArray();
    int furthest = leads[leads.length - 1];
    int[] all =
        Vectors.where(
            ages.length - furthest,
            row -> ages[row] >= lags && ages[row + furthest] == ages[row] + furthest);
    return all.length < 2 * (lags + 1) * width + 10
        ? Optional.empty()
        : Optional.of(
            new InputReactions(
                samples, Vectors.select(all, Streams.subset(all.length, MOST_ROWS)), lags, leads));
  }

  private int[] shifted(int by) {
    return Arrays.stream(rows).map(row -> row + by).toArray();
  }

  private Matrix inputsAt(int lead) {
    return Matrix.of(samples.inputs()).select(shifted(lead));
  }

  public boolean anyReacts() {
    return IntStream.range(0, spread.length).anyMatch(this::reacts);
  }

  private boolean reacts(int input) {
    return IntStream.range(0, leads.length)
        .anyMatch(
            k ->
                IntStream.range(0, innovations.cols)
                    .anyMatch(j -> goTogether(j, later.get(k).column(input), input)));
  }

  private boolean goTogether(int coordinate, double[] moves, int input) {
    double[] innovation = innovations.column(coordinate);
    double[] sums = new double[Parallel.tileCount(rows.length, RUN)];
    IntStream.range(0, rows.length).forEach(i -> sums[i / RUN] += innovation[i] * moves[i]);
    double total = Vectors.sum(sums);
    double size = Vectors.dot(innovation, innovation);
    double explained = total * total / size;
    boolean noisy =
        size > 1e-12 * rows.length * Math.pow(Vectors.deviation(changes.column(coordinate)), 2);
    return noisy
        && explained > LEAST_SHARE * rows.length * spread[input] * spread[input]
        && (Math.abs(total) > STANDARD_ERRORS * Math.sqrt(Vectors.dot(sums, sums))
            || explained > 0.9 * Vectors.dot(moves, moves));
  }

  /** For each input, whether only feedback moved it, or it is logged beside its result. */
  public List<Diagnostic> faults(List<String> names) {
    return IntStream.range(0, spread.length)
        .filter(this::reacts)
        .mapToObj(input -> fault(input, names.get(input)))
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<Diagnostic> fault(int input, String name) {
    if (isDetermined(input)) {
      return Optional.of(
          Code.FEEDBACK_ONLY.at(
              rows[0],
              Text.format(
                  "'%s' is fixed by the readings throughout, as under feedback, so the log cannot"
                      + " tell what another input would do.",
                  name),
              "Ask about the closed loop with 'policy: recorded', or record again with an"
                  + " excitation added. If each row's input led to that row's state, set"
                  + " 'input-acts: same-row'."));
    }
    double[] moves = later.get(0).column(input);
    int first = Vectors.argmax(Vectors.of(moves.length, i -> Math.abs(moves[i])));
    return actsEarly(input)
        ? Optional.of(
            Code.INPUT_TIMING.at(
                rows[first] + 1,
                Text.format(
                    "'%s' explains the step into its own row better than the step out of it, so it"
                        + " seems to be logged beside its result.",
                    name),
                "If so, set 'input-acts: same-row'."))
        : Optional.empty();
  }

  private boolean isDetermined(int input) {
    double[] next = inputsAt(1).column(input);
    double[] levels = Vectors.distinct(next);
    Matrix known = past.beside(changes);
    if (levels.length == 2) {
      // A relay: nearly every switch is foreseen from the new reading and the input before.
      Matrix seen = Matrix.of(samples.next()).select(rows).beside(inputsAt(0));
      double[] odds = Odds.search(seen, i -> next[i] == levels[1]).at(seen);
      long switches =
          IntStream.range(0, next.length)
              .filter(i -> next[i] != samples.inputs().get(rows[i], input))
              .count();
      return Vectors.where(next.length, i -> (odds[i] > 0.5) != (next[i] == levels[1])).length
          < 0.1 * switches;
    }
    // Rows at a saturation are left out, if enough others remain.
    int[] free =
        Vectors.where(next.length, i -> next[i] > levels[0] && next[i] < levels[levels.length - 1]);
    int[] kept = free.length > 4 * known.cols ? free : Vectors.range(next.length);
    Matrix target = Matrix.column(Vectors.select(next, kept));
    return sumOfSquares(known.keep(kept), target, 0)
        < DETERMINED * sumOfSquares(past.keep(kept), target, 0);
  }

  /**
   * Under feedback the next input is correlated with the innovation too. But then the row's own
   * input has an effect, and seldom stays constant between rows.
   */
  private boolean actsEarly(int input) {
    Matrix next = inputsAt(1).columns(new int[] {input});
    int own = samples.stateDimension() + input;
    Matrix withoutOwn =
        past.columns(Vectors.where(past.cols, column -> column != own)).beside(next);
    boolean held =
        2 * Vectors.where(rows.length, i -> next.data[i] == past.get(i, own)).length > rows.length;
    return IntStream.range(0, changes.cols)
        .anyMatch(
            j -> {
              double before = Vectors.dot(innovations.column(j), innovations.column(j));
              double after = sumOfSquares(past.beside(next), changes, j);
              return after < (1 - ACTED) * before
                  && (held
                      || sumOfSquares(withoutOwn, changes, j) - after < ACTED * (before - after));
            });
  }

  private static double sumOfSquares(Matrix x, Matrix targets, int column) {
    double[] left = Whitening.residuals(x, targets.columns(new int[] {column})).data;
    return Vectors.dot(left, left);
  }
}
