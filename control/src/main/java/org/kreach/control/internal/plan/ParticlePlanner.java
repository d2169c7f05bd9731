package org.kreach.control.internal.plan;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.policy.FittedDecider;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.ProbabilityRule;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.services.MultiquadricFit;
import org.kreach.embedding.internal.spi.BatchFunction;
import org.kreach.embedding.internal.spi.TransitionKernel;

/**
 * Fitted value iteration on states that the policy itself visits.
 *
 * <p>Each round simulates forward under the last policy, with some exploration, and fits backward.
 * The margin is fitted beside the probability, and it leads to a target that no particle has
 * reached yet. The round, and the blend of the two, that does best in rollouts is kept.
 */
final class ParticlePlanner implements Planner {

  private static final int ROUNDS = 6;

  /** A round takes time in proportion to the horizon; all rounds together get this many steps. */
  private static final int MOST_STEPS = 90;

  private static final int PARTICLES = 400;
  private static final int ATOMS = 64;

  private static final double[] PROBABILITY_WEIGHTS = {2, 0, 20};

  /** The states and inputs on which one step is fitted, and where they led. */
  private record Cloud(Matrix states, Matrix inputs, Matrix next) {}

  private final Question question;
  private final Matrix candidates;
  private final Margins margins;
  private final Matrix sampled;
  private final ColumnStats range;
  private final Plan plan;
  private final double rate;
  private final List<Cloud> clouds;

  /**
   * Begins from the paths of another planner's policy, if there is one, and stops once it is far
   * behind that.
   */
  ParticlePlanner(Trials trials, Matrix candidates, @Nullable Policy leader, double toBeat) {
    question = trials.question();
    this.candidates = candidates;
    sampled = Matrix.of(question.samples().states());

    margins = new Margins(question, candidates);
    range = ColumnStats.of(Matrix.stack(List.of(sampled, Trials.openStarts(question))));
    List<Cloud> current = forward(leader, 0);
    List<Cloud> bestClouds = current;
    Plan best = null;
    double bestRate = -1;
    int rounds = Math.max(2, rounds(question));
    for (int round = 1; round <= rounds; round++) {
      FittedDecider fitted = backward(question, current);
      List<Plan> blends =
          Arrays.stream(PROBABILITY_WEIGHTS)
              .mapToObj(w -> Plan.of(question, candidates, fitted.with(fitted.surfaces(), w)))
              .toList();
      double[] rates =
          blends.stream().mapToDouble(blend -> trials.rate(blend, Trials.QUICK)).toArray();
      Plan winner = blends.get(Vectors.argmax(rates));
      if (Vectors.max(rates) >= bestRate) {
        best = winner;
        bestRate = Vectors.max(rates);
        bestClouds = current;
      }
      boolean last =
          round == rounds
              || bestRate == 1
              || (toBeat > 0.5
                  && bestRate < toBeat - Contest.HOPELESS_LAG * Math.max(0, 2 - round));
      Parallel.listener().advanced("planning", last ? rounds : round, rounds);
      if (last) {
        break;
      }
      current = forward(winner, round);
    }
    plan = Objects.requireNonNull(best);
    rate = bestRate;
    clouds = bestClouds;
  }

  /** How many rounds the effort allows. Fewer than two seldom improve on another planner. */
  static int rounds(Question question) {
    return Math.min(ROUNDS, MOST_STEPS / Math.max(1, question.horizon()));
  }

  @Override
  public Plan plan() {
    return plan;
  }

  @Override
  public double quickRate(Trials trials) {
    return rate;
  }

  @Override
  public Plan replan(Question other) {
    FittedDecider fitted = backward(other, clouds);
    return Plan.of(
        question,
        candidates,
        fitted.with(fitted.surfaces(), ((FittedDecider) plan.decider()).weight()));
  }

  /**
   * A cloud has four parts: the particles under the policy; the same under random inputs; strays,
   * which earlier random inputs threw off course; and sampled states, which anchor the fit far
   * away.
   */
  private List<Cloud> forward(@Nullable Policy policy, int round) {
    StochasticSystem system = question.kernel().survivingSimulator().orElseThrow();
    RandomGenerator random = Streams.of(question.seed(), "particles", round);
    Automaton automaton = question.automaton();
    Matrix particles = draw(Trials.openStarts(question), PARTICLES, random);
    Matrix strays = jittered(particles, random);
    Matrix held = draw(candidates, PARTICLES, random);
    List<Cloud> result = new ArrayList<>();
    for (int step = 0; step < automaton.horizon(); step++) {
      // Without a policy, inputs persist for a while, which reaches farther than white noise does.
      held =
          policy == null
              ? mix(held, draw(candidates, PARTICLES, random), 0.6, random)
              : Matrix.of(policy.inputs(step, particles));
      Matrix strayInputs =
          mix(
              policy == null ? held : Matrix.of(policy.inputs(step, strays)),
              draw(candidates, PARTICLES, random),
              0.5,
              random);
      Matrix states =
          Matrix.stack(List.of(particles, particles, strays, draw(sampled, PARTICLES / 2, random)));
      Matrix inputs =
          Matrix.stack(
              List.of(
                  held,
                  draw(candidates, PARTICLES, random),
                  strayInputs,
                  draw(candidates, PARTICLES / 2, random)));
      Matrix next = confined(Matrix.of(system.step(states, inputs, random)));
      result.add(new Cloud(states, inputs, next));
      strays =
          jittered(
              mix(
                  next.slice(PARTICLES, 2 * PARTICLES),
                  next.slice(2 * PARTICLES, 3 * PARTICLES),
                  0.65,
                  random),
              random);
      particles = next.slice(0, PARTICLES);
      int[] open = automaton.open(step + 1, particles);
      if (open.length >= PARTICLES / 20 && open.length < PARTICLES) {
        int[] kept = IntStream.range(0, PARTICLES).map(i -> open[i % open.length]).toArray();
        particles = particles.select(kept);
        held = held.select(kept);
      }
    }
    return result;
  }

  private FittedDecider backward(Question on, List<Cloud> support) {
    TransitionKernel kernel = on.kernel();
    FittedDecider decider = blank(on);
    Automaton automaton = on.automaton();
    double[] stateFloor = Vectors.of(sampled.cols, j -> 0.3 * margins.units()[j]);
    double[] inputSpread = ColumnStats.of(candidates).deviation();
    double[] queryFloor =
        Vectors.concat(
            stateFloor,
            Vectors.of(candidates.cols, j -> inputSpread[j] > 0 ? 0.3 * inputSpread[j] : 1));
    double[] floor =
        decider.mean() == null
            ? queryFloor
            : Vectors.concat(stateFloor, Vectors.select(queryFloor, decider.columns()));
    MultiquadricFit[] surfaces = new MultiquadricFit[automaton.horizon()];
    for (int step = automaton.horizon() - 1; step >= 0; step--) {
      Cloud cloud = support.get(step);
      MultiquadricFit onward =
          step + 1 == automaton.horizon()
              ? null
              : MultiquadricFit.fit(
                  cloud.next,
                  best(decider, surfaces[step + 1], cloud.next),
                  2 * PARTICLES,
                  stateFloor);
      Matrix targets = new Matrix(cloud.states.rows, 0);
      for (StepRule rule : List.of(new ProbabilityRule(automaton), margins)) {
        int channel = targets.cols;
        BatchFunction value =
            rule.value(
                step + 1, states -> Objects.requireNonNull(onward).at(states).column(channel));
        targets =
            targets.beside(
                Matrix.column(
                    kernel
                        .expect(value, channel == 0 ? ATOMS : ATOMS / 4)
                        .at(cloud.states, cloud.inputs)));
      }
      surfaces[step] =
          MultiquadricFit.fit(
              decider.features(cloud.states, cloud.inputs), targets, 2 * PARTICLES, floor);
    }
    return decider.with(List.of(surfaces), 0);
  }

  /** The best probability and the best margin at each state, over the candidates it may use. */
  private Matrix best(FittedDecider decider, MultiquadricFit surface, Matrix states) {
    Matrix best = new Matrix(states.rows, 2);
    int count = candidates.rows;
    Parallel.tiles(
        states.rows,
        decider.batch(),
        (from, to) -> {
          Matrix scores = decider.scores(surface, states.slice(from, to), candidates);
          for (int i = from; i < to; i++) {
            Matrix own = scores.slice((i - from) * count, (i - from + 1) * count);
            for (int channel = 0; channel < 2; channel++) {
              best.set(
                  i,
                  channel,
                  own.get(
                      decider.coverage().best(states.point(i), candidates, own.column(channel)),
                      channel));
            }
          }
        });
    return best;
  }

  private FittedDecider blank(Question on) {
    double cost = candidates.rows * (150 + on.kernel().drawCost());
    Coverage coverage = on.coverage().get();
    return on.kernel()
        .location()
        .map(at -> new FittedDecider(at.centers(), at.noiseColumns(), List.of(), 0, coverage, cost))
        .orElseGet(() -> new FittedDecider(null, new int[0], List.of(), 0, coverage, cost));
  }

  private Matrix jittered(Matrix states, RandomGenerator random) {
    return Matrix.fill(
        states.rows,
        states.cols,
        (i, j) -> states.get(i, j) + 0.5 * margins.units()[j] * random.nextGaussian());
  }

  /** Keeps the particles of an unstable system within reach of the samples. */
  private Matrix confined(Matrix states) {
    return Matrix.fill(
        states.rows,
        states.cols,
        (i, j) -> {
          double slack = 3 * (range.max()[j] - range.min()[j]);
          return Vectors.clamp(states.get(i, j), range.min()[j] - slack, range.max()[j] + slack);
        });
  }

  private static Matrix draw(Matrix from, int count, RandomGenerator random) {
    return from.select(random.ints(count, 0, from.rows).toArray());
  }

  /** Each row from the first matrix with this probability, and otherwise from the second. */
  private static Matrix mix(Matrix first, Matrix second, double share, RandomGenerator random) {
    return Matrix.generate(
        "a row",
        first.rows,
        first.cols,
        i -> (random.nextDouble() < share ? first : second).point(i));
  }
}
