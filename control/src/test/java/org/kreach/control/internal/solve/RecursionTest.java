package org.kreach.control.internal.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ForkJoinPool;
import org.junit.jupiter.api.Test;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Tube;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.spi.BatchFunction;

/** Chains on the whole numbers, on which a lattice is exact. */
class RecursionTest {
  private static final Region INSIDE = Regions.cube(1, 0.5, 4.5);
  private static final Region TOP = Regions.cube(1, 4.5, 99);
  private static final Lattice LATTICE =
      new Lattice(new double[] {0}, new double[] {5}, new int[] {6}, ExactAxes.NONE);
  private static final Matrix NODES = LATTICE.nodes();
  private static final ValueTable.Decision PLAIN = (step, mode, next, x) -> next.at(x, x);

  private int backUps;

  /** Goes one up, stays or goes one down with these chances, and otherwise fails. */
  private Operator walk(double up, double stay, double down) {
    return Operator.of(
        (value, place) -> {
          backUps++;
          return (states, inputs) ->
              Vectors.of(
                  states.count(),
                  i -> {
                    double x = states.get(i, 0);
                    double[] around = value.values(column(x + 1, x, x - 1));
                    return up * around[0] + stay * around[1] + down * around[2];
                  });
        });
  }

  private static Matrix column(double... values) {
    return Matrix.column(values);
  }

  private static ValueTable exact(ReachProblem problem, Operator operator) {
    Automaton automaton = Automaton.of(problem);
    return ValueTable.exact(automaton, Payoff.success(automaton), operator, PLAIN);
  }

  private static ValueTable on(
      Lattice lattice, ReachProblem problem, Operator operator, ValueTable.Decision decision) {
    Automaton automaton = Automaton.of(problem);
    return ValueTable.on(
        lattice,
        new SteadyState(automaton, Precision.REFERENCE, automaton.winsEarly()),
        Payoff.success(automaton),
        operator,
        decision);
  }

  private static SteadyState steady(Tube safe, boolean accrues) {
    return new SteadyState(Automaton.of(ReachProblem.safety(20, safe)), Precision.FINE, accrues);
  }

  @Test
  void aLongGameEndsInTheGamblersRuinAndStopsEarly() {
    ValueTable table =
        on(LATTICE, ReachProblem.firstHitting(2000, INSIDE, TOP), walk(0.6, 0, 0.4), PLAIN);
    assertThat(table.values(0, NODES))
        .containsExactly(
            Vectors.of(6, x -> (1 - Math.pow(2 / 3.0, x)) / (1 - Math.pow(2 / 3.0, 5))),
            within(1e-6));
    assertThat(backUps).isLessThan(100);
  }

  @Test
  void stepsThatAreSkippedStillTakeTheirToll() {
    ValueTable table = on(LATTICE, ReachProblem.safety(50, INSIDE), walk(0, 0.98, 0), PLAIN);
    assertThat(backUps).isEqualTo(2);
    for (int step = 0; step <= 50; step++) {
      assertThat(table.values(step, column(0, 2)))
          .containsExactly(new double[] {0, Math.pow(0.98, 50 - step)}, within(1e-9));
    }
    assertThat(table.expectations(0).get(10).at(column(2), column(0))[0])
        .isCloseTo(Math.pow(0.98, 40), within(1e-9));
  }

  /** Each step before the tenth costs a tenth, and later ones nothing. */
  @Test
  void stepsAreSkippedOnlyIfTheyDecideAsTheLastOneComputed() {
    ValueTable.Decision changing =
        new ValueTable.Decision() {
          @Override
          public double[] values(int step, double mode, Expectation next, Matrix states) {
            double[] values = next.at(states, states);
            return Vectors.of(values.length, i -> (step < 10 ? 0.9 : 1) * values[i]);
          }

          @Override
          public int firstChange(Matrix nodes, int steps) {
            return 10;
          }
        };
    ValueTable table = on(LATTICE, ReachProblem.safety(30, INSIDE), walk(0, 1, 0), changing);
    assertThat(table.values(0, column(2))[0]).isCloseTo(Math.pow(0.9, 10), within(1e-9));
  }

  @Test
  void anEarlyNarrowingOfTheSafeSetIsNotSkipped() {
    Region narrow = Regions.cube(1, 0.5, 2.5);
    for (int when = 0; when <= 12; when++) {
      int chosen = when;
      ReachProblem problem = ReachProblem.safety(12, step -> step == chosen ? narrow : INSIDE);
      assertThat(on(LATTICE, problem, walk(0, 0.9, 0), PLAIN).values(0, column(2, 3)))
          .containsExactly(new double[] {Math.pow(0.9, 12), 0}, within(1e-9));
    }
  }

  /** The second coordinate is a clock, and only the step from time 3 can fail. */
  @Test
  void aLatticeThatMovesWithAClockSkipsNothing() {
    ExactAxes clock = new ExactAxes(new TreeMap<>(Map.of(1, new double[] {0})), 1);
    Lattice moving = new Lattice(new double[2], new double[] {1, 0}, new int[] {2, 1}, clock);
    Operator ticking =
        Operator.of(
            (value, place) ->
                (states, inputs) ->
                    Vectors.of(
                        states.count(),
                        i ->
                            (states.get(i, 1) == 3 ? 0.25 : 1)
                                * value.value(new double[] {0, states.get(i, 1) + 1})));
    ValueTable table = on(moving, ReachProblem.safety(20, Regions.everywhere()), ticking, PLAIN);
    assertThat(table.values(0, new Matrix(1, 2))).containsExactly(0.25);
  }

  /** From 2, up to 3 and back within four steps is up-down, up-up-down-down or down-up-up-down. */
  @Test
  void aFormulaIsCarriedBackInEachOfItsModes() {
    ReachProblem problem =
        ReachProblem.temporal(
            4,
            INSIDE,
            "F (a & F b)",
            Map.of("a", Regions.cube(1, 2.5, 9), "b", Regions.cube(1, 0, 2.5)));
    double truth = 0.6 * 0.4 + 0.6 * 0.6 * 0.4 * 0.4 + 0.4 * 0.6 * 0.6 * 0.4;
    assertThat(exact(problem, walk(0.6, 0, 0.4)).values(0, column(2))[0])
        .isCloseTo(truth, within(1e-12));
    assertThat(on(LATTICE, problem, walk(0.6, 0, 0.4), PLAIN).values(0, column(2))[0])
        .isCloseTo(truth, within(1e-8));
  }

  /** A start between two nodes has the value x² / 25, which interpolation overstates. */
  @Test
  void pointsAreInterpolatedOnlyIfTheyFarOutnumberTheNodes() {
    ValueTable table =
        on(
            LATTICE,
            ReachProblem.safety(1, INSIDE),
            walk(0, 1, 0),
            (step, mode, next, x) -> Vectors.of(x.rows, i -> x.get(i, 0) * x.get(i, 0) / 25));
    assertThat(table.values(0, column(Vectors.filled(24, 2.5)))).containsOnly(6.25 / 25);
    assertThat(table.values(0, column(Vectors.filled(25, 2.5))))
        .containsExactly(Vectors.filled(25, 6.5 / 25), within(1e-12));
    assertThat(table.values(1, column(Vectors.filled(25, 2.5)))).containsOnly(1);
  }

  @Test
  void everyTileOfPointsGetsItsOwnValues() {
    Matrix points = Matrix.fill(40_000, 1, (i, j) -> i % 5);
    double[] truth = {0, 0.6, 1, 1, 0.4};
    assertThat(exact(ReachProblem.safety(1, INSIDE), walk(0.6, 0, 0.4)).values(0, points))
        .isEqualTo(Vectors.of(points.rows, i -> truth[i % 5]));
  }

  @Test
  void onwardValuesAreClippedAndOnlyOpenRunsGetThem() {
    Automaton automaton = Automaton.of(ReachProblem.firstHitting(3, INSIDE, TOP));
    Lattice.Field field = new Lattice.Field(LATTICE, new double[] {9, -1, 0.5, 1.5, 3, 9});
    for (BatchFunction onward : List.<BatchFunction>of(field, states -> field.apply(states))) {
      assertThat(Payoff.success(automaton).value(1, Automaton.OPEN, List.of(onward)).apply(NODES))
          .containsExactly(0, 0, 0.5, 1, 1, 1);
      assertThat(
              Payoff.accrued(automaton, 2).value(1, Automaton.OPEN, List.of(onward)).apply(NODES))
          .containsExactly(0, 0, 0.5, 1.5, 2, 0);
    }
  }

  /** It has nothing to compare at the last step, and nothing to save at the first. */
  @Test
  void theStoppingRuleSeesEachStepBetweenWithTheOneAfter() {
    Automaton automaton = Automaton.of(ReachProblem.safety(5, INSIDE));
    List<List<Integer>> seen = new ArrayList<>();
    Recursion.Values first =
        new Recursion(automaton, List.of(), (rules, step, onward) -> List.of())
            .run(
                5,
                (step, next) -> new Recursion.Values(List.of(), new double[] {step}),
                (step, values, later) -> {
                  seen.add(List.of(step, (int) values[0], (int) later[0]));
                  return false;
                });
    assertThat(seen).containsExactly(List.of(3, 3, 4), List.of(2, 2, 3), List.of(1, 1, 2));
    assertThat(first.atNodes()).containsExactly(0);
  }

  @Test
  void valuesAreSteadyOnlyIfTheNextStepHasTheFirstOnesSets() {
    SteadyState steady = steady(step -> step < 8 ? INSIDE : TOP, false);
    double[] values = {0.5, 0.25};
    assertThat(steady.factor(6, values, values)).hasValue(1);
    assertThat(steady.factor(7, values, values)).isEmpty();
  }

  /** At this precision, the skipped steps may cost 0.4% of the largest value. */
  @Test
  void valuesThatAccrueOrGrowMustStandStill() {
    double[] later = {0.1, 0.05};
    assertThat(steady(INSIDE, true).factor(10, new double[] {0.09, 0.045}, later)).isEmpty();
    assertThat(steady(INSIDE, false).factor(10, new double[] {0.11, 0.055}, later)).isEmpty();
    assertThat(steady(INSIDE, true).factor(10, new double[] {0.1, 0.050039}, later)).hasValue(1);
    assertThat(steady(INSIDE, true).factor(10, new double[] {0.1, 0.050041}, later)).isEmpty();
    assertThat(steady(INSIDE, true).factor(10, new double[2], new double[2])).isEmpty();
  }

  @Test
  void progressCountsTheStepsAndEndsFullWhenSomeAreSkipped() {
    List<Integer> steps = new ArrayList<>();
    class Watching extends ForkJoinPool implements Parallel.Listener {
      Watching() {
        super(1);
      }

      @Override
      public void advanced(String label, int done, int total) {
        steps.add(done);
      }
    }
    ForkJoinPool pool = new Watching();
    try {
      Parallel.within(
          pool, () -> on(LATTICE, ReachProblem.safety(50, INSIDE), walk(0, 0.98, 0), PLAIN));
    } finally {
      pool.shutdown();
    }
    assertThat(steps).containsExactly(1, 2, 50);
  }
}
