package org.kreach.control.internal.plan;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.policy.ModalDecider;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.policy.TableDecider;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.ConvolvedLattice;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.spi.BatchFunction;

/**
 * Dynamic programming on a lattice and over an automaton's modes, for the chance of success less a
 * price times the expected cost. Without a cost of its own, a step costs the chance of going on to
 * succeed: the policy then hurries toward success, and gains nothing by failing early.
 */
final class PricedIteration {
  /** With no deadline, the steps that size the lattice. */
  private static final int NOMINAL_STEPS = 200;

  /** Hurrying may lose at most this much chance with no deadline, and a tenth of it with one. */
  private static final double HASTE = 0.02;

  /** Iteration stops once as many steps again would add less than this to any chance. */
  private static final double TOLERANCE = 0.002;

  /**
   * Nominal nanoseconds for all the iterations with no deadline, and for one candidate at one node.
   */
  private static final double EFFORT = 3e10;

  private static final double CANDIDATE_COST = 30;

  /** A search for the price solves many times over, so its lattice is sized for this many. */
  private static final int REPEATS = 6;

  private final Question question;
  private final Automaton automaton;
  private final Matrix candidates;
  private final CandidateLattice grid;
  private final UsableCandidates usable;

  /** A row for each node and a column for each candidate. */
  private final @Nullable Matrix costs;

  /**
   * A policy, with its chance and its cost from each start.
   *
   * @param change what as many iterations again might still add to a chance
   */
  record Result(Plan plan, double[] chances, double[] costs, double change) {
    boolean hasConverged() {
      return change <= TOLERANCE;
    }
  }

  /** For each mode and node. */
  private record Values(double[][] chance, double[][] cost, int[][] choice) {}

  PricedIteration(
      Question question, Matrix candidates, @Nullable Budget budget, Precision precision) {
    this.question = question;
    this.candidates = candidates;
    automaton = question.automaton();
    Matrix seeds = CandidateLattice.seeds(question);
    grid =
        new CandidateLattice(
            PolicyEvaluator.of(
                question.about(
                    Automaton.of(extent(seeds, precision, budget == null ? 1 : REPEATS))),
                precision),
            candidates,
            question.starts(),
            seeds);
    usable = new UsableCandidates(candidates, question.coverage().get(), grid.lattice().size());
    costs = budget == null ? null : costs(budget, grid.lattice().nodes(), candidates);
  }

  private static Matrix costs(Budget budget, Matrix nodes, Matrix candidates) {
    Require.memory(
        "the cost of each candidate at each node",
        8.0 * nodes.rows * candidates.rows,
        "use fewer candidates");
    return Matrix.generate(
        "a row of costs",
        nodes.rows,
        candidates.rows,
        i ->
            Budget.costs(
                budget.cost(), Matrix.repeat(nodes.point(i), candidates.rows), candidates));
  }

  /** A problem that is open wherever any mode may be, near the samples, and takes as much work. */
  private ReachProblem extent(Matrix seeds, Precision precision, int repeats) {
    ColumnStats range = ColumnStats.of(seeds);
    Region near =
        Regions.box(
            Vectors.of(seeds.cols, j -> 1.1 * range.min()[j] - 0.1 * range.max()[j]),
            Vectors.of(seeds.cols, j -> 1.1 * range.max()[j] - 0.1 * range.min()[j]));
    ReachProblem problem = question.automaton().problem();
    int steps =
        problem.hasDeadline()
            ? problem.horizon()
            : precision == Precision.FINE ? NOMINAL_STEPS : NOMINAL_STEPS / 10;
    return ReachProblem.safety(
        Math.min(ReachProblem.MAX_HORIZON, steps * automaton.modes() * repeats),
        step -> Regions.intersection(near, problem.safe().at(step % steps)));
  }

  boolean isResolved() {
    return grid.isResolved();
  }

  /** The price matters only with a cost. */
  Result solve(double price) {
    boolean deadline = question.automaton().hasDeadline();
    int modes = automaton.modes();
    int size = grid.lattice().size();
    int steps =
        deadline
            ? automaton.horizon()
            : (int)
                Vectors.clamp(
                    EFFORT
                        / (costs == null ? 1 : REPEATS)
                        / CANDIDATE_COST
                        / modes
                        / size
                        / candidates.rows,
                    NOMINAL_STEPS,
                    grid.operator() instanceof ConvolvedLattice
                        ? automaton.horizon()
                        : 4 * NOMINAL_STEPS);
    Values values =
        new Values(new double[modes][size], new double[modes][size], new int[modes][size]);
    Deque<int[][]> tables = new ArrayDeque<>();
    double change = 0;
    for (int done = 1; done <= steps; done++) {
      double longest = Arrays.stream(values.cost).mapToDouble(Vectors::max).max().orElse(0);
      Values later = values;
      values =
          back(
              later,
              deadline ? steps - done + 1 : 1,
              costs != null ? price : deadline ? HASTE / 10 / steps : HASTE / Math.max(1, longest));
      Parallel.listener().advanced("planning", done, steps);
      if (!deadline) {
        tables.clear();
        change = done * largestGap(values.chance, later.chance);
      }
      tables.addFirst(values.choice);
      if (!deadline && done > 2 * modes + 10 && change <= TOLERANCE) {
        break;
      }
    }
    Parallel.listener().advanced("planning", steps, steps);
    List<TableDecider> byMode =
        IntStream.range(0, modes)
            .mapToObj(
                mode ->
                    new TableDecider(
                        grid.lattice(), tables.stream().map(table -> table[mode]).toList()))
            .toList();
    return new Result(
        Plan.of(question, candidates, ModalDecider.of(byMode)),
        atStarts(values.chance, 1),
        atStarts(values.cost, 0),
        change);
  }

  private static double largestGap(double[][] a, double[][] b) {
    return IntStream.range(0, a.length)
        .mapToDouble(
            mode -> Vectors.max(Vectors.of(a[mode].length, i -> Math.abs(a[mode][i] - b[mode][i]))))
        .max()
        .orElse(0);
  }

  private double[] atStarts(double[][] values, double prize) {
    return question
        .starts()
        .answers(
            new ModalRule(automaton, Automaton.OPEN, prize, onward(values))
                .value(0, states -> new double[0])
                .apply(question.starts().points()));
  }

  private List<ModalRule.Onward> onward(double[][] values) {
    return Arrays.stream(values).map(own -> new ModalRule.Onward(grid.lattice(), own)).toList();
  }

  /** The values one step before those of a step. */
  private Values back(Values later, int step, double price) {
    int modes = automaton.modes();
    int size = grid.lattice().size();
    Values now = new Values(new double[modes][size], new double[modes][size], new int[modes][size]);
    List<ModalRule.Onward> chances = onward(later.chance);
    List<ModalRule.Onward> spent = onward(later.cost);
    BatchFunction unused = states -> new double[0];
    for (int m = 0; m < modes; m++) {
      int mode = m;
      List<StepRule> rules =
          List.of(
              new ModalRule(automaton, Automaton.OPEN - mode, 1, chances),
              new ModalRule(automaton, Automaton.OPEN - mode, 0, spent));
      grid.sweep(
          grid.operator().expect(rules, step, List.of(unused, unused)),
          (first, nodes, next) -> {
            double[] chance = new double[candidates.rows];
            double[] cost = new double[candidates.rows];
            double[] scores = new double[candidates.rows];
            for (int i = 0; i < nodes.rows; i++) {
              for (int c = 0; c < scores.length; c++) {
                chance[c] = Vectors.clamp(next.get(0).get(i, c), 0, 1);
                cost[c] =
                    Math.max(0, next.get(1).get(i, c))
                        + (costs == null ? chance[c] : costs.get(first + i, c));
                scores[c] = chance[c] - price * cost[c];
              }
              int best = usable.best(first + i, nodes, i, scores);
              now.choice[mode][first + i] = best;
              now.chance[mode][first + i] = chance[best];
              now.cost[mode][first + i] = cost[best];
            }
          });
    }
    return now;
  }
}
