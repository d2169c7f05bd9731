package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.spi.BatchFunction;
import org.kreach.embedding.internal.spi.TransitionKernel;

/** Computes a fixed policy's probabilities, by recursion or by rollouts. */
public record PolicyEvaluator(
    TransitionKernel kernel, Automaton automaton, Solver method, Precision precision, long seed) {
  /** Nominal nanoseconds for one atom of one expectation. */
  static final double ATOM_COST = 8;

  private static final double FIXED_DECISION_COST = 30;
  private static final int SPOT_CHECKS = 32;

  /** The first round of rollouts takes at most one part in this many of the effort. */
  private static final int FIRST_SHARE = 12;

  /** A spot check fails beyond this many standard errors, which chance gives once in 15,000. */
  private static final double SPOT_ERRORS = 4;

  /** A gap that is harmless however many the samples are. */
  private static final double HARMLESS_GAP = 0.004;

  /** Starts nearer than this to 0 or 1 show little of a solver's error. */
  private static final double TELLING = 0.02;

  /** Reads 1 where a step meets it, and otherwise 0; from several threads. */
  public interface Hazard extends Rollouts.Meter {
    /** The system's memory is {@code carried}. */
    double[] at(Matrix readings, Matrix carried, Matrix inputs);

    @Override
    default double[] read(Runs runs) {
      return at(runs.readings(), runs.ofSystem(), runs.inputs());
    }
  }

  /** The user's choice of solver holds for the reported answer alone. */
  public static PolicyEvaluator of(Question question, Precision precision) {
    return new PolicyEvaluator(
        question.kernel(),
        question.automaton(),
        precision == Precision.FINE ? question.method() : Solver.AUTO,
        precision,
        question.seed());
  }

  public PolicyEvaluator with(Precision other) {
    return new PolicyEvaluator(kernel, automaton, method, other, seed);
  }

  public int atoms() {
    return Math.min(
        kernel.sampleCount(),
        precision == Precision.FINE && kernel.sampleCount() > 50_000 ? 4096 : precision.atoms);
  }

  /** The finest lattice that the effort allows, at this many expectations per node and step. */
  public Lattice lattice(LatticeExtent extent, double expectations) {
    double finer = precision == Precision.FINE && kernel.sampleCount() > 4096 ? 1.5 : 1;
    double perNode = ATOM_COST * atoms() * expectations * Math.max(1, automaton.horizon() - 1);
    return extent.lattice(precision.cellsPerDeviation * finer, precision.latticeEffort / perNode);
  }

  /** Where the policies lead from the starts. */
  public LatticeExtent extent(List<Policy> policies, StartSet starts) {
    return LatticeExtent.of(kernel, automaton, policies, starts, starts.points());
  }

  public ValueFunction run(Policy policy, StartSet starts) {
    return run(policy, starts, () -> extent(List.of(policy), starts));
  }

  /** From each start, the probability of meeting a hazard before the outcome is settled. */
  public double[] encounters(Policy policy, StartSet starts, Hazard hazard) {
    if (kernel.simulator().isEmpty()) {
      Automaton never = automaton;
      Recursion.Choice follow = Recursion.Choice.of(policy);
      StepRule rule =
          new StepRule() {
            @Override
            public int horizon() {
              return never.horizon();
            }

            @Override
            public BatchFunction value(int step, BatchFunction continuation) {
              return states -> {
                int[] open = never.open(step, states);
                double[] onward =
                    open.length == 0 ? new double[0] : continuation.apply(states.keep(open));
                return Matrix.column(Vectors.of(open.length, i -> Vectors.clamp(onward[i], 0, 1)))
                    .scatter(open, states.rows)
                    .data;
              };
            }

            @Override
            public double[] onGrid(int step, ConvolvedLattice grid, double[] continuation) {
              return value(step, states -> continuation).apply(grid.gridNodes());
            }
          };
      return ValueFunction.of(
              new Recursion(
                  rule,
                  Operator.of(function -> kernel.expect(function, atoms())),
                  (step, next, states) -> {
                    double[] values = follow.values(step, next, states);
                    double[] met =
                        hazard.at(
                            states,
                            new Matrix(states.rows, 0),
                            Matrix.of(policy.inputs(step, states)));
                    return Vectors.of(met.length, i -> Math.max(met[i], values[i]));
                  }),
              starts)
          .probabilities();
    }
    int runs = affordableRuns(policy, starts.count());
    return Arrays.stream(
            new Rollouts(kernel.simulatorFor("this"), automaton, policy, seed, "covering")
                .encounters(starts, 0, runs, hazard))
        .mapToDouble(met -> (double) met / runs)
        .toArray();
  }

  /** With an extent that covers the policy's, which is asked for only if a lattice is needed. */
  public ValueFunction run(Policy policy, StartSet starts, Supplier<LatticeExtent> survey) {
    StepRule rule = new ProbabilityRule(automaton);
    Operator operator = Operator.of(function -> kernel.expect(function, atoms()));
    StochasticSystem system = kernel.simulator().orElse(null);
    boolean remembers = CarryingPolicy.of(policy).remembers();
    Require.that(
        !remembers || (system != null && precision != Precision.REFERENCE),
        "the policy has a memory, which a recursion cannot follow; use the residual estimator, or"
            + " validate");
    if (system == null || automaton.horizon() == 0) {
      Require.that(
          system != null || method != Solver.ROLLOUTS,
          "this estimator cannot be sampled, so it allows no rollouts");
      return ValueFunction.of(new Recursion(rule, operator, Recursion.Choice.of(policy)), starts);
    }
    Matrix points = starts.points();
    if (method == Solver.ROLLOUTS
        || remembers
        || automaton.modes() > 1
        || kernel.hiddenState().isPresent()
        || (method == Solver.AUTO && !ExactAxes.of(kernel).allowLattice(points.cols))) {
      return rollouts(system, policy, starts);
    }
    Checks.latticeFits(points.cols - kernel.modes().size());
    LatticeExtent extent = survey.get();
    ConvolvedLattice convolved =
        ConvolvedLattice.fit(this, extent, List.of(policy), stepCost(policy)).orElse(null);
    Lattice lattice = convolved == null ? lattice(extent, 1) : convolved.lattice();
    double cost =
        convolved == null
            ? (lattice.size() * (automaton.horizon() - 1.0)
                    + Math.min(points.rows, 4.0 * lattice.size()))
                * atoms()
                * ATOM_COST
            : automaton.horizon() * (convolved.stepCost() + lattice.size() * stepCost(policy));
    if (method == Solver.AUTO
        && runCost(policy) * precision.runs(kernel.sampleCount()) * starts.count() < cost) {
      return rollouts(system, policy, starts);
    }
    ValueFunction estimate =
        ValueFunction.of(
            new Recursion(
                rule,
                convolved == null ? operator : convolved,
                policy,
                lattice,
                new SteadyState(automaton.problem(), precision)),
            starts);
    // A convolution is used only where it resolves the noise, so it needs a lighter check.
    return method == Solver.AUTO && precision == Precision.FINE
        ? checked(estimate, system, policy, starts, convolved == null ? 1 : 0.25)
        : estimate;
  }

  /**
   * A lattice fails where noise is small beside its cells; rollouts find that out, and take over.
   */
  private ValueFunction checked(
      ValueFunction estimate,
      StochasticSystem system,
      Policy policy,
      StartSet starts,
      double care) {
    int[] chosen =
        telling(
            estimate.probabilities(), automaton.openStarts(0, starts), (int) (care * SPOT_CHECKS));
    if (chosen.length == 0) {
      return estimate;
    }
    int runs =
        (int)
            Vectors.clamp(
                care * care * precision.rolloutEffort / 16 / (runCost(policy) * chosen.length),
                1024,
                precision.runs(kernel.sampleCount()));
    int[] successes =
        new Rollouts(system, automaton, policy, seed, "checking")
            .successes(starts.some(chosen), 0, runs);
    double largest = 0;
    for (int i = 0; i < chosen.length; i++) {
      double gap = Math.abs((double) successes[i] / runs - estimate.probabilities()[chosen[i]]);
      if (gap
          > SPOT_ERRORS * standardError(successes[i], runs)
              + Math.max(HARMLESS_GAP, 0.25 / Math.sqrt(kernel.sampleCount()))) {
        return rollouts(system, policy, starts);
      }
      largest = Math.max(largest, gap);
    }
    return new ValueFunction(
        estimate.probabilities(), estimate.method(), OptionalDouble.of(largest), estimate.later());
  }

  /** Some of the open starts, most of them with probabilities away from 0 and 1. */
  public static int[] telling(double[] probabilities, int[] open, int count) {
    int[] unsure =
        Arrays.stream(open)
            .filter(i -> probabilities[i] > TELLING && probabilities[i] < 1 - TELLING)
            .toArray();
    return IntStream.concat(
            Arrays.stream(Streams.subset(unsure.length, 3 * count / 4)).map(i -> unsure[i]),
            Arrays.stream(Streams.subset(open.length, count / 4)).map(i -> open[i]))
        .distinct()
        .sorted()
        .toArray();
  }

  /** The runs from each of so many starts that the precision wants and its effort allows. */
  public int affordableRuns(Policy policy, int starts) {
    return (int)
        Vectors.clamp(
            precision.rolloutEffort / runCost(policy) / starts,
            precision.fewestRuns,
            precision.runs(kernel.sampleCount()));
  }

  /** Nominal nanoseconds for one run. */
  public double runCost(Policy policy) {
    return Math.max(1, automaton.horizon()) * stepCost(policy);
  }

  private double stepCost(Policy policy) {
    return kernel.drawCost()
        + (policy instanceof CostedPolicy costed ? costed.cost() : FIXED_DECISION_COST);
  }

  private ValueFunction rollouts(StochasticSystem system, Policy policy, StartSet starts) {
    double[] worst = new double[1];
    double[] probabilities = rollouts(system, policy, starts, 0, worst);
    return new ValueFunction(
        probabilities,
        Solver.ROLLOUTS,
        OptionalDouble.of(worst[0]),
        (step, some, rough) ->
            (rough ? with(Precision.COARSE) : this)
                .rollouts(system, policy, some, step, new double[1]));
  }

  /**
   * If giving every start its runs would take long, a first round finds the starts that are near 0
   * or 1, and the others get what brings their error down to that of a full count at one half.
   */
  private double[] rollouts(
      StochasticSystem system, Policy policy, StartSet starts, int step, double[] worstError) {
    int[] open = automaton.openStarts(step, starts);
    int wanted = precision.runs(kernel.sampleCount());
    double affordable = precision.rolloutEffort / runCost(policy) / Math.max(1, open.length);
    int first = (int) Math.max(precision.fewestRuns, Math.min(wanted, affordable / FIRST_SHARE));
    int[] successes =
        new Rollouts(system, automaton, policy, seed, "rolling out").successes(starts, step, first);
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
          new Rollouts(system, automaton, policy, seed + done, "refining")
              .successes(starts.some(unsure), step, more);
      for (int i = 0; i < unsure.length; i++) {
        successes[unsure[i]] += extra[i];
        runs[unsure[i]] += more;
      }
      done += more;
      left -= (double) more * unsure.length;
    }
    worstError[0] =
        Arrays.stream(open).mapToDouble(i -> standardError(successes[i], runs[i])).max().orElse(0);
    return Vectors.of(runs.length, i -> (double) successes[i] / runs[i]);
  }

  private static double standardError(int successes, int runs) {
    double p = (successes + 0.5) / (runs + 1);
    return Math.sqrt(p * (1 - p) / runs);
  }
}
