package org.kreach.control.internal.plan;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.kreach.control.internal.policy.Decider;
import org.kreach.control.internal.policy.ModalDecider;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.policy.TableDecider;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Price;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.ConvolvedLattice;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.Payoff;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.Recursion;
import org.kreach.control.internal.solve.SteadyState;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.spi.BatchFunction;

/**
 * Dynamic programming on a lattice, over the automaton's modes. The policy is a table of the
 * candidate at each node that maximises the probability plus a weight times a secondary objective.
 *
 * <p>With a price, that is the expected cost. Otherwise it is the margin, which breaks ties. With
 * no deadline it is the expected time to success, with failures counted as 0, so that the policy
 * does not dawdle.
 */
final class LatticePlanner implements Planner {
  /** The margin costs at most a few thousandths of probability, and only among near ties. */
  private static final double MARGIN_WEIGHT = 5e-4;

  /**
   * Below this probability of failure the margin's weight falls with it, so that it never costs
   * more than a small share of it. It stops falling where the failure is lost in the rounding of a
   * convolution.
   */
  private static final double SMALL_FAILURE = 0.01;

  private static final double ROUNDING = 1e-12;

  /** Values have not settled while a step still changes a failure probability by this share. */
  private static final double SETTLED_FAILURE = 0.05;

  /** The most probability that the penalty on the time to success may cost at a start. */
  private static final double HASTE = 0.02;

  /** A penalty that costs more is divided by this, down to the least. */
  private static final double EASING = 8;

  private static final double LEAST_HASTE = 1e-5;

  /**
   * With no deadline, value iteration stops once the last change times the iterations so far is
   * under this.
   */
  private static final double TOLERANCE = 0.002;

  /** With no deadline, the candidates that all the iterations together may score. */
  private static final double EFFORT = 1e9;

  private static final int FEWEST_ITERATIONS = 200;

  private final Question question;
  private final Automaton automaton;
  private final CandidateLattice grid;
  private final Price price;

  /** With no deadline and no price, the penalty on the longest expected delay at any node. */
  private final double haste;

  private final NodeCosts costs;
  private final int steps;
  private final Plan plan;
  private final double[] chances;
  private UsableCandidates usable;

  /** For each step and mode, the candidate at each node. */
  private final SortedMap<Integer, int[][]> table = new TreeMap<>();

  private double longestDelay;

  /** The factor by which the steps that were not computed multiply a probability. */
  private double skipped = 1;

  /** With no deadline, what as many iterations again might still add to a probability. */
  private double change;

  /**
   * With no deadline, the penalty on delay could hide a slow way that is safer. So it is eased
   * until every start comes near its probability under no penalty.
   */
  static LatticePlanner of(Question question, CandidateLattice grid) {
    LatticePlanner planner =
        new LatticePlanner(
            question, grid, Price.NONE, HASTE, new NodeCosts(grid), usable(question, grid));
    if (question.automaton().hasDeadline()
        || planner.shortfall(Vectors.filled(planner.chances.length, 1)) <= HASTE) {
      return planner;
    }
    double[] most = planner.hurrying(0).chances;
    while (planner.shortfall(most) > HASTE && planner.haste > LEAST_HASTE) {
      planner = planner.hurrying(planner.haste / EASING);
    }
    return planner;
  }

  private LatticePlanner hurrying(double other) {
    return new LatticePlanner(question, grid, price, other, costs, usable);
  }

  private double shortfall(double[] from) {
    return Arrays.stream(question.openStarts())
        .mapToDouble(i -> from[i] - chances[i])
        .max()
        .orElse(0);
  }

  private LatticePlanner(
      Question question,
      CandidateLattice grid,
      Price price,
      double haste,
      NodeCosts costs,
      UsableCandidates usable) {
    this.question = question;
    this.grid = grid;
    this.price = price;
    this.haste = haste;
    this.costs = costs;
    this.usable = usable;
    automaton = question.automaton();
    steps = automaton.hasDeadline() ? automaton.horizon() : iterations();

    StepRule success = Payoff.success(automaton);
    StepRule second =
        usesMargins()
            ? new Margins(question, grid.candidates())
            : Payoff.accrued(automaton, Double.POSITIVE_INFINITY);
    Recursion.Values first =
        new Recursion(automaton, List.of(success, second), grid.operator())
            .run(steps, this::backUp, stoppingRule());
    Parallel.listener().advanced("planning", steps, steps);
    StartSet starts = question.starts();
    chances =
        starts.answers(
            success.value(0, Automaton.OPEN, first.functions().get(0)).apply(starts.points()));
    plan = Plan.of(question, grid.candidates(), decider());
  }

  private static UsableCandidates usable(Question question, CandidateLattice grid) {
    return new UsableCandidates(
        grid.candidates(), question.coverage().get(), grid.lattice().size());
  }

  private boolean usesMargins() {
    return automaton.hasDeadline() && !price.isCharged();
  }

  private int iterations() {
    double each = (double) automaton.modes() * grid.lattice().size() * grid.candidates().rows;
    return (int)
        Vectors.clamp(
            EFFORT / each / (price.isCharged() ? PriceSearch.SOLVES : 1),
            FEWEST_ITERATIONS,
            grid.operator() instanceof ConvolvedLattice
                ? automaton.horizon() - 1
                : 4 * FEWEST_ITERATIONS);
  }

  private Recursion.StoppingRule stoppingRule() {
    if (!automaton.hasDeadline()) {
      return (step, values, later) -> {
        int done = steps - step;
        change = done * Vectors.max(Vectors.of(values.length, i -> Math.abs(values[i] - later[i])));
        return done > 2 * automaton.modes() + 10 && change <= TOLERANCE;
      };
    }
    SteadyState steady = new SteadyState(automaton, grid.precision(), automaton.winsEarly());
    return price.isCharged() || grid.lattice().moves()
        ? Recursion.StoppingRule.NEVER
        : (step, values, later) -> {
          boolean moving =
              IntStream.range(0, values.length)
                  .anyMatch(
                      i ->
                          Math.abs(values[i] - later[i])
                              > SETTLED_FAILURE * (1 - values[i]) + ROUNDING);
          OptionalDouble factor =
              moving ? OptionalDouble.empty() : steady.factor(step, values, later);
          skipped = Math.pow(factor.orElse(1), step);
          return factor.isPresent();
        };
  }

  private Recursion.Values backUp(int step, List<List<Expectation>> next) {
    Lattice lattice = grid.lattice().at(step);
    usable = lattice.moves() ? usable(question, grid) : usable;
    Matrix paid =
        price.isCharged() ? costs.at(price.cost(), automaton.hasDeadline() ? step : 0) : null;
    double weight =
        price.isCharged()
            ? -price.rate()
            : usesMargins() ? MARGIN_WEIGHT : -haste / Math.max(1, longestDelay);
    List<Sheet> sheets = next.stream().map(mode -> new Sheet(lattice.size())).toList();
    for (int mode = 0; mode < sheets.size(); mode++) {
      Sheet sheet = sheets.get(mode);
      grid.sweep(
          step,
          next.get(mode),
          (first, nodes, values) -> {
            Matrix stage =
                paid != null
                    ? paid.slice(first, first + nodes.rows)
                    : usesMargins() ? null : values.get(0);
            choose(
                first,
                nodes,
                values.get(0),
                stage == null ? values.get(1) : sum(values.get(1), stage),
                weight,
                sheet);
          });
    }
    longestDelay =
        sheets.stream().mapToDouble(sheet -> Vectors.max(sheet.seconds)).max().orElseThrow();
    if (!automaton.hasDeadline()) {
      table.clear();
    }
    table.put(step, sheets.stream().map(Sheet::chosen).toArray(int[][]::new));
    Parallel.listener().advanced("planning", steps - step, steps);
    return new Recursion.Values(
        List.of(
            sheets.stream()
                .<BatchFunction>map(sheet -> new Lattice.Field(lattice, sheet.chances))
                .toList(),
            sheets.stream()
                .<BatchFunction>map(sheet -> new Lattice.Field(lattice, sheet.seconds))
                .toList()),
        sheets.stream().map(Sheet::chances).reduce(Vectors::concat).orElseThrow());
  }

  /** One mode's choices and values at the nodes. */
  private record Sheet(int[] chosen, double[] chances, double[] seconds) {
    Sheet(int nodes) {
      this(new int[nodes], new double[nodes], new double[nodes]);
    }
  }

  private static Matrix sum(Matrix onward, Matrix stage) {
    Matrix sum = onward.copy();
    Vectors.addScaled(sum.data, 1, stage.data);
    return sum;
  }

  private void choose(
      int first, Matrix nodes, Matrix chance, Matrix second, double weight, Sheet sheet) {
    double[] scores = new double[chance.cols];
    for (int i = 0; i < nodes.rows; i++) {
      double widest = score(chance.point(i, scores), second.data, weight, i * scores.length);
      int best = usable.best(first + i, nodes, i, scores);
      sheet.chosen[first + i] = best;
      sheet.chances[first + i] = Vectors.clamp(chance.get(i, best), 0, 1);
      // The margin is backed up as its maximum over the candidates; a cost or a time, as that of
      // the chosen one.
      sheet.seconds[first + i] = weight > 0 ? widest : second.get(i, best);
    }
  }

  /** Turns one node's chances into its scores, and returns its largest second quantity. */
  private static double score(double[] scores, double[] seconds, double weight, int from) {
    double best = Vectors.clamp(Vectors.max(scores), 0, 1 - ROUNDING);
    double scaled = weight > 0 ? weight * Math.min(1, (1 - best) / SMALL_FAILURE) : weight;
    double widest = Double.NEGATIVE_INFINITY;
    for (int c = 0; c < scores.length; c++) {
      // Measured from the best, so that a tiny weight is not lost beside 1.
      scores[c] = Vectors.clamp(scores[c], 0, 1 - ROUNDING) - best + scaled * seconds[from + c];
      widest = seconds[from + c] > widest ? seconds[from + c] : widest;
    }
    return widest;
  }

  /** The steps that were not computed take the table of the earliest that was. */
  private Decider decider() {
    return ModalDecider.of(
        IntStream.range(0, automaton.modes())
            .mapToObj(
                mode ->
                    new TableDecider(
                        grid.lattice(),
                        IntStream.range(0, automaton.hasDeadline() ? steps : 1)
                            .mapToObj(step -> table.tailMap(step).values().iterator().next()[mode])
                            .toList()))
            .toList());
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public Plan replan(Embedding refitted) {
    Question other = question.on(refitted);
    CandidateLattice coarse = grid.on(PolicyEvaluator.of(other, Precision.COARSE));
    return new LatticePlanner(
            other, coarse, price, haste, new NodeCosts(coarse), usable(other, coarse))
        .plan;
  }

  @Override
  public Planner at(Price other) {
    return new LatticePlanner(question, grid, other, haste, costs, usable);
  }

  @Override
  public double leastChance(Trials trials) {
    return grid.isResolved()
        ? skipped * Arrays.stream(Vectors.select(chances, question.openStarts())).min().orElse(1)
        : Planner.super.leastChance(trials);
  }

  @Override
  public boolean isExhaustive() {
    return grid.isResolved() && change <= TOLERANCE;
  }

  @Override
  public List<Diagnostic> diagnostics() {
    return change <= TOLERANCE
        ? List.of()
        : List.of(
            Code.NOT_CONVERGED.of(
                Text.format(
                    "Planning stopped before it converged: as many iterations again might add up to"
                        + " %.3f to a probability. The one reported is that of the policy found.",
                    Math.min(1, change)),
                "Sample with a longer time step, so that fewer steps settle a run."));
  }
}
