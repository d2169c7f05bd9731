package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.question.Tolerance;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.spi.TransitionKernel;

/** Computes a fixed policy's probabilities, by recursion or by rollouts. */
public record PolicyEvaluator(
    TransitionKernel kernel,
    Automaton automaton,
    Frame frame,
    Solver method,
    Tolerance tolerance,
    Precision precision,
    long seed) {
  /** Nominal nanoseconds for one atom of one expectation. */
  static final double ATOM_COST = 8;

  private static final double FIXED_DECISION_COST = 30;
  private static final int SPOT_CHECKS = 32;

  /** With no deadline, about the steps after which values have settled. */
  private static final int SETTLING_STEPS = 200;

  /** The first round of rollouts takes at most one part in this many of the effort. */
  private static final int FIRST_SHARE = 12;

  /** So many runs show whether a start is near enough to 0 or 1 to need no more. */
  private static final int MOST_FIRST_RUNS = 16_384;

  /** A spot check fails beyond this many standard errors, which chance gives once in 15,000. */
  private static final double SPOT_ERRORS = 4;

  /** A gap that is harmless however many the samples are. */
  private static final double HARMLESS_GAP = 0.004;

  /** Starts nearer than this to 0 or 1 show little of a solver's error. */
  private static final double TELLING = 0.02;

  /** The choice of solver and tolerance holds for the reported answer alone. */
  public static PolicyEvaluator of(Question question, Precision precision) {
    return new PolicyEvaluator(
        question.kernel(),
        question.automaton(),
        question.frame(),
        precision == Precision.FINE ? question.method() : Solver.AUTO,
        precision == Precision.FINE ? question.tolerance() : Tolerance.NONE,
        precision,
        question.seed());
  }

  public PolicyEvaluator with(Precision other) {
    return new PolicyEvaluator(kernel, automaton, frame, method, Tolerance.NONE, other, seed);
  }

  PolicyEvaluator within(Tolerance other) {
    return new PolicyEvaluator(kernel, automaton, frame, method, other, precision, seed);
  }

  /** Whether a lattice can hold the states. */
  public boolean hasLattice(StartSet starts) {
    return !frame.hasCycles()
        && ExactAxes.of(kernel, frame.clock(), starts).allowLattice(starts.points().cols);
  }

  private int wantedRuns() {
    return tolerance.runs(precision.runs(kernel.sampleCount()));
  }

  private double effort() {
    return tolerance.binding() ? Double.POSITIVE_INFINITY : precision.rolloutEffort;
  }

  public int atoms() {
    return Math.min(
        kernel.sampleCount(),
        precision == Precision.FINE && kernel.sampleCount() > 50_000 ? 4096 : precision.atoms);
  }

  /** The finest lattice that the effort allows, at this many expectations per node in all. */
  public Lattice lattice(LatticeExtent extent, double expectations) {
    double finer = precision == Precision.FINE && kernel.sampleCount() > 4096 ? 1.5 : 1;
    return extent.lattice(
        precision.cellsPerDeviation * finer,
        precision.latticeEffort / (ATOM_COST * atoms() * Math.max(1, expectations)));
  }

  /** The steps that a lattice is sized for. The longest horizon stands for no deadline. */
  public int steps() {
    return automaton.horizon() < ReachProblem.MAX_HORIZON ? automaton.horizon() : SETTLING_STEPS;
  }

  /** How often a recursion goes over its lattice. */
  public double sweeps() {
    return (double) steps() * automaton.modes();
  }

  /** Where the policies lead from the starts. */
  public LatticeExtent extent(List<Policy> policies, StartSet starts) {
    return LatticeExtent.of(
        this,
        automaton.horizon() == steps() ? automaton : automaton.until(steps()),
        policies,
        starts,
        starts.points());
  }

  public ValueFunction run(Policy policy, StartSet starts) {
    return run(policy, starts, () -> extent(List.of(policy), starts));
  }

  /**
   * From each start, the probability of meeting a hazard before the outcome is settled. Its cost is
   * in nominal nanoseconds.
   */
  public double[] encounters(Policy policy, StartSet starts, Hazard hazard, double hazardCost) {
    return byRecursion(policy, starts, hazard, () -> extent(List.of(policy), starts))
        .map(ValueFunction::probabilities)
        .orElseGet(
            () -> {
              double cost = (runCost(policy) + automaton.horizon() * hazardCost) * starts.count();
              int runs = (int) Vectors.clamp(effort() / cost, precision.fewestRuns, wantedRuns());
              return Arrays.stream(
                      rollouts(policy, seed, "covering").encounters(starts, 0, runs, hazard))
                  .mapToDouble(met -> (double) met / runs)
                  .toArray();
            });
  }

  /** With an extent that covers the policy's, which is asked for only if a lattice is needed. */
  public ValueFunction run(Policy policy, StartSet starts, Supplier<LatticeExtent> survey) {
    return byRecursion(policy, starts, null, survey).orElseGet(() -> byRollouts(policy, starts, 0));
  }

  /** Empty if rollouts are needed, asked for or cheaper. */
  private Optional<ValueFunction> byRecursion(
      Policy policy, StartSet starts, @Nullable Hazard hazard, Supplier<LatticeExtent> survey) {
    boolean sampled = kernel.simulator().isPresent();
    boolean followed = Following.isPossible(policy, automaton);
    Require.that(
        followed || (sampled && precision != Precision.REFERENCE),
        "the policy has a memory, which a recursion cannot follow; use the residual estimator, or"
            + " validate");
    Require.that(
        sampled || method != Solver.ROLLOUTS,
        "this estimator cannot be sampled, so it allows no rollouts");
    StepRule rule = hazard == null ? Payoff.success(automaton) : Payoff.accrued(automaton, 1);
    Following decision = new Following(CarryingPolicy.of(policy), automaton, hazard);
    Operator operator = Operator.of((function, place) -> kernel.expect(function, atoms()));
    if (!sampled || automaton.horizon() == 0) {
      return Optional.of(
          ValueFunction.of(ValueTable.exact(automaton, rule, operator, decision), starts));
    }
    Matrix points = starts.points();

    if (method == Solver.ROLLOUTS
        || !followed
        || frame.hasCycles()
        || kernel.hiddenState().isPresent()
        || (method == Solver.AUTO && !hasLattice(starts))) {
      return Optional.empty();
    }
    Checks.latticeFits(points.cols - ExactAxes.of(kernel, frame.clock(), starts).levels().size());
    LatticeExtent extent = survey.get();
    ConvolvedLattice convolved =
        ConvolvedLattice.fit(this, extent, List.of(policy), sweeps(), stepCost(policy))
            .orElse(null);
    Lattice lattice = convolved == null ? lattice(extent, sweeps() - 1) : convolved.lattice();
    double cost =
        convolved == null
            ? (lattice.size() * (sweeps() - 1) + Math.min(points.rows, 4.0 * lattice.size()))
                * atoms()
                * ATOM_COST
            : sweeps() * (convolved.stepCost() + lattice.size() * stepCost(policy));
    if (method == Solver.AUTO && runCost(policy) * wantedRuns() * starts.count() < cost) {
      return Optional.empty();
    }
    ValueFunction estimate =
        ValueFunction.of(
            ValueTable.on(
                lattice,
                new SteadyState(automaton, precision, hazard != null || automaton.winsEarly()),
                rule,
                convolved == null ? operator : convolved,
                decision),
            starts);
    // A convolution is used only where it resolves the noise, so it needs a lighter check.
    return method == Solver.AUTO && precision == Precision.FINE
        ? checked(estimate, policy, starts, convolved == null ? 1 : 0.25)
        : Optional.of(estimate);
  }

  /**
   * The probability of failure on a lattice that covers the starts and some more states. Empty
   * unless the recursion applies, and the lattice resolves the noise.
   */
  public Optional<ValueTable> failures(Policy policy, StartSet starts, Matrix visited) {
    if (!Following.isPossible(policy, automaton)
        || kernel.hiddenState().isPresent()
        || !hasLattice(starts)) {
      return Optional.empty();
    }
    LatticeExtent extent =
        LatticeExtent.of(this, automaton, List.of(policy), starts, starts.points())
            .holding(visited);
    ConvolvedLattice convolved =
        ConvolvedLattice.fit(this, extent, List.of(policy), sweeps(), stepCost(policy))
            .orElse(null);
    Lattice lattice = convolved == null ? lattice(extent, sweeps() - 1) : convolved.lattice();
    return convolved == null && !extent.isResolvedBy(lattice)
        ? Optional.empty()
        : Optional.of(
            ValueTable.throughout(
                lattice,
                automaton,
                Payoff.failure(automaton),
                convolved == null
                    ? Operator.of((function, place) -> kernel.expect(function, atoms()))
                    : convolved,
                new Following(CarryingPolicy.of(policy), automaton, null)));
  }

  private Rollouts rollouts(Policy policy, long own, String purpose) {
    return new Rollouts(kernel.simulator().orElseThrow(), automaton, policy, own, purpose);
  }

  /**
   * A lattice fails where noise is small beside its cells; rollouts find that out, and take over.
   */
  private Optional<ValueFunction> checked(
      ValueFunction estimate, Policy policy, StartSet starts, double care) {
    int[] chosen =
        telling(
            estimate.probabilities(), automaton.openStarts(0, starts), (int) (care * SPOT_CHECKS));
    if (chosen.length == 0) {
      return Optional.of(estimate);
    }
    int runs =
        (int)
            Vectors.clamp(
                care * care * effort() / 16 / (runCost(policy) * chosen.length),
                1024,
                Math.max(1024, wantedRuns()));
    int[] successes = rollouts(policy, seed, "checking").successes(starts.some(chosen), 0, runs);
    double harmless =
        tolerance.binding()
            ? tolerance.error()
            : Math.max(HARMLESS_GAP, 0.25 / Math.sqrt(kernel.sampleCount()));
    double largest = 0;
    for (int i = 0; i < chosen.length; i++) {
      double gap = Math.abs((double) successes[i] / runs - estimate.probabilities()[chosen[i]]);
      if (gap > SPOT_ERRORS * standardError(successes[i], runs) + harmless) {
        return Optional.empty();
      }
      largest = Math.max(largest, gap);
    }
    return Optional.of(
        new ValueFunction(
            estimate.probabilities(),
            estimate.runs(),
            OptionalDouble.of(largest),
            estimate.later()));
  }

  static boolean isTelling(double probability) {
    return probability > TELLING && probability < 1 - TELLING;
  }

  /** Some of the open starts, most of them with probabilities away from 0 and 1. */
  public static int[] telling(double[] probabilities, int[] open, int count) {
    int[] unsure = Arrays.stream(open).filter(i -> isTelling(probabilities[i])).toArray();
    return IntStream.concat(
            Arrays.stream(Streams.subset(unsure.length, 3 * count / 4)).map(i -> unsure[i]),
            Arrays.stream(Streams.subset(open.length, count / 4)).map(i -> open[i]))
        .distinct()
        .sorted()
        .toArray();
  }

  /** Nominal nanoseconds for one run. */
  public double runCost(Policy policy) {
    return Math.max(1, automaton.horizon()) * stepCost(policy);
  }

  /** Nominal nanoseconds for one step of a run. */
  public double stepCost(Policy policy) {
    return kernel.drawCost()
        + (policy instanceof PlannedPolicy planned ? planned.cost() : FIXED_DECISION_COST);
  }

  /**
   * Monte Carlo estimates. If the full number of runs from every start would take long, further
   * rounds go only to starts whose standard error still exceeds that of the full number at a
   * probability of one half.
   */
  private ValueFunction byRollouts(Policy policy, StartSet starts, int step) {
    int[] open = automaton.openStarts(step, starts);
    int wanted = wantedRuns();
    double affordable = effort() / runCost(policy) / Math.max(1, open.length);
    int first =
        (int)
            Math.min(
                wanted,
                Vectors.clamp(affordable / FIRST_SHARE, precision.fewestRuns, MOST_FIRST_RUNS));
    int[] successes = rollouts(policy, seed, "rolling out").successes(starts, step, first);
    int[] runs = new int[successes.length];
    Arrays.fill(runs, first);
    double left = (affordable - first) * open.length;
    for (int done = first; done < wanted && left > 0; ) {
      int[] unsure =
          Arrays.stream(open)
              .filter(i -> standardError(successes[i], runs[i]) > 0.5 / Math.sqrt(wanted))
              .toArray();
      int more =
          unsure.length == 0
              ? 0
              : (int) Math.min(Math.min(wanted - done, done), left / unsure.length);
      if (more == 0) {
        break;
      }
      int[] extra =
          rollouts(policy, seed + done, "refining").successes(starts.some(unsure), step, more);
      for (int i = 0; i < unsure.length; i++) {
        successes[unsure[i]] += extra[i];
        runs[unsure[i]] += more;
      }
      done += more;
      left -= (double) more * unsure.length;
    }
    return new ValueFunction(
        Vectors.of(runs.length, i -> (double) successes[i] / runs[i]),
        runs,
        OptionalDouble.of(
            Arrays.stream(open)
                .mapToDouble(i -> standardError(successes[i], runs[i]))
                .max()
                .orElse(0)),
        (later, some, rough) ->
            (rough ? with(Precision.COARSE) : this)
                .byRollouts(policy, some, later)
                .probabilities());
  }

  private static double standardError(int successes, int runs) {
    double p = (successes + 0.5) / (runs + 1);
    return Math.sqrt(p * (1 - p) / runs);
  }
}
