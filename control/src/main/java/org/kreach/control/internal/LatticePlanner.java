package org.kreach.control.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.kreach.control.Starts;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.seam.Shift;
import org.kreach.embedding.internal.seam.TransitionKernel;

/** Dynamic programming on a lattice. The policy is a table of the best candidate at each node. */
public final class LatticePlanner implements Planner {
  /** The margin costs at most a few thousandths of probability, and only among near ties. */
  private static final double MARGIN_WEIGHT = 5e-4;

  private static final int MARGIN_ATOMS = 24;

  private final Matrix candidates;
  private final Plan plan;
  private final boolean resolved;

  LatticePlanner(Task task, Matrix candidates, Precision precision) {
    this.candidates = candidates;
    Evaluator evaluator = task.evaluator(precision);
    TransitionKernel kernel = evaluator.kernel();
    Matrix sampled = Matrix.of(task.embedding().samples().states());
    Survey survey =
        survey(
            evaluator,
            candidates,
            task.starts(),
            Matrix.stack(
                List.of(sampled.keep(Streams.subset(sampled.rows, 4096)), seeds(task.starts()))));
    boolean shared = kernel.shift(MARGIN_ATOMS).isPresent();
    int atoms = shared ? evaluator.atoms() : Math.min(256, evaluator.atoms());
    Lattice lattice =
        evaluator.lattice(
            survey, shared ? 2 : (double) candidates.rows * atoms / evaluator.atoms());
    resolved = survey.isResolvedBy(lattice);
    Matrix nodes = lattice.nodes();
    Recursion margins =
        new Recursion(
            new Margins(task, candidates),
            operator(kernel, MARGIN_ATOMS, lattice, candidates),
            Recursion.Choice.largest(candidates),
            lattice);
    Coverage coverage = task.coverage().get();
    int[][] table = new int[task.problem().horizon()][nodes.rows];
    Recursion.Choice choice =
        (step, next, states) -> {
          double[] chosen = new double[states.rows];
          Parallel.tiles(
              states.rows,
              256,
              (from, to) -> {
                Matrix part = states.slice(from, to);
                Points value = next.over(part, candidates);
                Points margin = margins.expectations().get(step).over(part, candidates);
                for (int i = 0; i < part.rows; i++) {
                  double[] scores = value.point(i);
                  Vectors.addScaled(scores, MARGIN_WEIGHT, margin.point(i));
                  table[step][from + i] = coverage.best(part.point(i), candidates, scores);
                  chosen[from + i] = value.get(i, table[step][from + i]);
                }
              });
          return chosen;
        };
    Recursion values =
        new Recursion(
            new Rules(task.problem()),
            operator(kernel, atoms, lattice, candidates),
            choice,
            lattice);
    choice.values(0, values.expectations().get(0), nodes);
    plan = Plan.of(task, candidates, new Lookup(lattice, List.of(table)));
  }

  /** The maximal value itself, for a law that is known and so flatters no policy. */
  public static double[] bestValues(Evaluator evaluator, Matrix candidates, Starts starts) {
    TransitionKernel kernel = evaluator.kernel();
    Rules rules = new Rules(evaluator.problem());
    if (rules.horizon() == 0) {
      return evaluator.run(Policies.constant(candidates.point(0)), starts).probabilities();
    }
    Lattice lattice =
        evaluator.lattice(
            survey(evaluator, candidates, starts, seeds(starts)),
            kernel.shift(evaluator.atoms()).isPresent() ? 2 : candidates.rows);
    return Estimate.of(
            new Recursion(
                rules,
                operator(kernel, evaluator.atoms(), lattice, candidates),
                Recursion.Choice.largest(candidates),
                lattice),
            starts)
        .probabilities();
  }

  private static Matrix seeds(Starts starts) {
    Matrix points = Matrix.of(starts.points());
    return points.rows >= 1024
        ? points.keep(Streams.subset(points.rows, 4096))
        : points.repeatAll(1024 / points.rows);
  }

  /** Pilots hold one candidate throughout, which takes them as far as inputs can. */
  private static Survey survey(
      Evaluator evaluator, Matrix candidates, Starts starts, Matrix seeds) {
    IntStream extremes =
        IntStream.range(0, candidates.cols)
            .flatMap(
                j -> {
                  int[] order = Vectors.order(candidates.column(j));
                  return IntStream.of(order[0], order[order.length - 1]);
                });
    List<Policy> pilots =
        IntStream.concat(Arrays.stream(Streams.subset(candidates.rows, 12)), extremes)
            .distinct()
            .mapToObj(c -> Policies.constant(candidates.point(c)))
            .toList();
    return Survey.of(
        evaluator.kernel().simulator().orElseThrow(),
        new Rules(evaluator.problem()),
        pilots,
        starts,
        seeds);
  }

  /**
   * If the noise is the same everywhere, an expectation depends only on the centre m(x, u). It is
   * then tabulated once over the centres, and serves every candidate.
   */
  private static Function<StateFunction, Expectation> operator(
      TransitionKernel kernel, int atoms, Lattice lattice, Matrix candidates) {
    Shift shift = kernel.shift(atoms).orElse(null);
    if (shift == null) {
      return function -> kernel.expect(function, atoms);
    }
    Matrix probes =
        Lattice.fit(lattice.lower(), lattice.upper(), new double[lattice.counts().length], 400)
            .nodes();
    ColumnStats reach =
        ColumnStats.of(
            Matrix.stack(
                Parallel.map(
                    candidates.rows,
                    c -> {
                      ColumnStats stats =
                          ColumnStats.of(
                              shift
                                  .centers()
                                  .apply(probes, Matrix.repeat(candidates.point(c), probes.rows)));
                      return Matrix.ofRows("corners", new double[][] {stats.min(), stats.max()});
                    })));
    double[] pad = Vectors.of(probes.cols, j -> 0.01 * (reach.max()[j] - reach.min()[j]));
    Lattice centers =
        Lattice.fit(
            Vectors.of(pad.length, j -> reach.min()[j] - pad[j]),
            Vectors.of(pad.length, j -> reach.max()[j] + pad[j]),
            Vectors.of(pad.length, lattice::spacing),
            2.0 * lattice.size());
    return function -> {
      Lattice.Field field = centers.tabulate(at -> shift.averages(function, at));
      return (states, inputs) ->
          field.apply(shift.centers().apply(Matrix.of(states), Matrix.of(inputs)));
    };
  }

  boolean isResolved() {
    return resolved;
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public Plan replan(Task task) {
    return new LatticePlanner(task, candidates, Precision.COARSE).plan;
  }

  /** The candidate at the nearest node. */
  record Lookup(Lattice lattice, List<int[]> table) implements Decider {
    static final String TAG = "table";

    static Lookup read(Decoder in) {
      return new Lookup(Lattice.read(in), in.list(in::integers));
    }

    @Override
    public int[] choose(int step, Matrix states, Matrix candidates) {
      int[] chosen = new int[states.rows];
      Arrays.setAll(chosen, i -> table.get(step)[lattice.nearest(states, i)]);
      return chosen;
    }

    @Override
    public double cost() {
      return 30;
    }

    @Override
    public int batch() {
      return 1 << 16;
    }

    @Override
    public void write(Encoder out) {
      lattice.write(out.text(TAG));
      out.list(table, out::integers);
    }
  }
}
