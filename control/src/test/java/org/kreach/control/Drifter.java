package org.kreach.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.History;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;

/**
 * A position that an input pushes, with whichever features are asked for. It is simulated here,
 * apart from kreach's own engine, so that it can serve as the truth.
 */
record Drifter(Set<Feature> features) {
  static final double START = -1;
  static final int HORIZON = 8;
  private static final double NOISE = 0.25;
  private static final double CIRCLE = 12;
  static final int DAY = 16;
  private static final int PAST = 6;
  private static final int EPISODE = 16;

  /** The position, an unmeasured current, a switch and the time. */
  record State(double x, double current, double on, int time) {}

  /** The share of runs that succeeded, and their mean cost. */
  record Outcome(double success, double cost) {}

  boolean has(Feature feature) {
    return features.contains(feature);
  }

  private double drift(State s) {
    return s.current
        + (has(Feature.MODE) ? 0.3 * s.on - 0.15 : 0)
        + (has(Feature.CLOCK) ? 0.25 - 0.035 * s.time : 0)
        + (has(Feature.CYCLE) ? 0.2 * Math.cos(2 * Math.PI * s.time / DAY) : 0);
  }

  private State step(State s, double u, RandomGenerator random) {
    return new State(
        has(Feature.FAILURES) && random.nextDouble() < 0.02
            ? Double.NaN
            : s.x + 0.6 * u + drift(s) + NOISE * random.nextGaussian(),
        has(Feature.MEMORY) ? 0.9 * s.current + 0.08 * random.nextGaussian() : 0,
        random.nextDouble() < 0.2 ? 1 - s.on : s.on,
        s.time + 1);
  }

  private State fresh(double x, double on, RandomGenerator random) {
    return new State(
        x,
        has(Feature.MEMORY) ? 0.08 / Math.sqrt(1 - 0.81) * random.nextGaussian() : 0,
        on,
        has(Feature.CYCLE) ? random.nextInt(DAY) : 0);
  }

  /** With a period, the seam lies at 0, which runs must cross. */
  private double[] reading(double x, double on) {
    double read = has(Feature.PERIOD) ? x - CIRCLE * Math.floor(x / CIRCLE) : x;
    return has(Feature.MODE) ? Cases.at(read, on) : Cases.at(read);
  }

  Transitions log(RandomGenerator random) {
    List<double[]> states = new ArrayList<>();
    List<double[]> inputs = new ArrayList<>();
    List<double[]> next = new ArrayList<>();
    List<Integer> times = new ArrayList<>();
    for (int episode = 0; episode < 400; episode++) {
      State s = fresh(random.nextDouble(-6, 6), random.nextInt(2), random);
      for (int k = 0; k < EPISODE && !Double.isNaN(s.x); k++) {
        double u = random.nextDouble(-1, 1);
        states.add(reading(s.x, s.on));
        inputs.add(Cases.at(u));
        times.add(s.time);
        s = step(s, u, random);
        next.add(reading(s.x, s.on));
      }
    }
    Transitions log = Transitions.withFailures(rows(states), rows(inputs), rows(next));
    log =
        has(Feature.PERIOD)
            ? log.withPeriods(Arrays.copyOf(Cases.at(CIRCLE), log.stateDimension()))
            : log;
    double[] began = times.stream().mapToDouble(time -> time).toArray();
    log = has(Feature.CYCLE) ? log.withCycles(began, 1, DAY) : log;
    return has(Feature.CLOCK) ? log.withClock(began) : log;
  }

  private static Matrix rows(List<double[]> rows) {
    return Matrix.ofRows("rows", rows.toArray(double[][]::new));
  }

  /** Wider sets make failure rare, but not so rare that plain runs cannot check it. */
  private double slack() {
    return has(Feature.RARE) ? 0.45 : 0;
  }

  private Region between(double lower, double upper) {
    return has(Feature.MODE)
        ? Regions.box(Cases.at(lower, -1), Cases.at(upper, 2))
        : Regions.cube(1, lower, upper);
  }

  /** Out to the target, and with a formula then back past the origin. */
  ReachProblem problem() {
    Region safe = between(-1.6 - slack(), 1.5 + slack());
    Region target = between(0.7 - slack(), 1.3 + slack());
    Map<String, Region> sets =
        Map.of("out", target, "back", between(-1.6 - slack(), -0.2 + slack()));
    String tour = "F (out & F back)";
    if (has(Feature.NO_DEADLINE)) {
      return has(Feature.FORMULA)
          ? ReachProblem.temporal(safe, tour, sets)
          : ReachProblem.firstHitting(safe, target);
    }
    return has(Feature.FORMULA)
        ? ReachProblem.temporal(HORIZON, safe, tour, sets)
        : ReachProblem.terminalHitting(HORIZON, safe, target);
  }

  /** With no input, the position has been falling by 0.25 a step. */
  History history() {
    List<double[]> readings =
        IntStream.rangeClosed(0, PAST)
            .mapToObj(k -> reading(START + 0.25 * (PAST - k), 1))
            .toList();
    History past = History.of(rows(readings), new Matrix(PAST, 1));
    return has(Feature.CLOCK) || has(Feature.CYCLE) ? past.at(PAST) : past;
  }

  Starts starts() {
    return has(Feature.HISTORY) ? Starts.after(List.of(history())) : Starts.at(reading(START, 1));
  }

  /** Given the history, by a particle filter. */
  private List<State> beginnings(int count, RandomGenerator random) {
    List<State> states =
        Stream.generate(() -> fresh(START, 1, random))
            .filter(s -> s.time == 0 || !has(Feature.HISTORY))
            .limit(count)
            .toList();
    for (int k = 0; k < PAST && has(Feature.HISTORY); k++) {
      List<State> before = states;
      states =
          Stream.generate(() -> before.get(random.nextInt(count)))
              .filter(
                  s ->
                      random.nextDouble()
                          < Math.exp(-0.5 * Math.pow((-0.25 - drift(s)) / NOISE, 2)))
              .limit(count)
              .map(s -> new State(START, step(s, 0, random).current, 1, s.time + 1))
              .toList();
    }
    return states;
  }

  /**
   * Each run gets a law of its own, of the step and the reading, given the time at which it begins.
   */
  Outcome simulate(IntFunction<Policy> laws, int runs) {
    RandomGenerator random = new SplittableRandom(9);
    double successes = 0;
    double cost = 0;
    for (State begun : beginnings(runs, random)) {
      Policy law = laws.apply(begun.time);
      State s = begun;
      boolean out = false;
      for (int k = 0; ; k++) {
        boolean in = Math.abs(s.x - 1) <= 0.3 + slack();
        boolean last = k == (has(Feature.NO_DEADLINE) ? 1000 : HORIZON);
        out |= in;
        boolean won =
            has(Feature.FORMULA)
                ? out && Math.abs(s.x + 0.9) <= 0.7 + slack()
                : in && (last || has(Feature.NO_DEADLINE));
        successes += won ? 1 : 0;
        if (won || last || !(s.x >= -1.6 - slack() && s.x <= 1.5 + slack())) {
          break;
        }
        double u = law.input(k, reading(s.x, s.on))[0];
        cost += u * u;
        s = step(s, u, random);
      }
    }
    return new Outcome(successes / runs, cost / runs);
  }

  /** The position that a reading stands for. */
  double position(double[] reading) {
    return has(Feature.PERIOD) ? Math.IEEEremainder(reading[0], CIRCLE) : reading[0];
  }
}
