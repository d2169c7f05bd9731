package org.kreach.core.internal.sets;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import org.kreach.core.Region;
import org.kreach.core.internal.formula.Expression;
import org.kreach.core.internal.text.Require;

/** The states at which a formula is not 0. With a clock, each step's set is compiled once. */
public final class FormulaSet implements Region {
  /** In units, the step of the differences that give the gradient. */
  private static final double NUDGE = 1e-4;

  private final Definition definition;
  private final ToDoubleFunction<double[]> value;
  private final ToDoubleFunction<double[]> slack;
  private final Map<Integer, Region> bySteps = new ConcurrentHashMap<>();

  /**
   * All that there is to store.
   *
   * @param clock its name, which is empty if there is none
   * @param step the clock's value, or -1 while it is not fixed
   */
  public record Definition(String text, List<String> states, String clock, int step) {}

  public FormulaSet(String text, List<String> states, String clock, int step) {
    Require.that(
        clock.isEmpty() || Expression.isName(clock),
        "'%s' cannot be a name: use letters, digits and _",
        clock);
    Require.that(
        clock.isEmpty() || !states.contains(clock), "the clock '%s' is also a state", clock);
    definition = new Definition(text, List.copyOf(states), clock, step);
    Map<String, Double> constants = clock.isEmpty() ? Map.of() : Map.of(clock, Math.max(0.0, step));
    value = Expression.compile(text, Expression.variables(states, "x"), constants);
    slack = Expression.slack(text, Expression.variables(states, "x"), constants);
  }

  public Definition definition() {
    return definition;
  }

  @Override
  public Region at(int now) {
    return definition.clock.isEmpty() || definition.step >= 0
        ? this
        : bySteps.computeIfAbsent(
            now,
            step -> new FormulaSet(definition.text, definition.states, definition.clock, step));
  }

  @Override
  public int dimension() {
    return definition.states.size();
  }

  @Override
  public boolean contains(double[] state) {
    double holds = value.applyAsDouble(state);
    return holds != 0 && !Double.isNaN(holds);
  }

  /** The slack over the size of its gradient, which is exact for a half-space. */
  @Override
  public double margin(double[] state, double[] units) {
    double[] point = state.clone();
    double here = slack.applyAsDouble(point);
    double squares = 0;
    for (int j = 0; j < dimension() && !Double.isNaN(here); j++) {
      point[j] = state[j] + NUDGE * units[j];
      squares += Math.pow((slack.applyAsDouble(point) - here) / NUDGE, 2);
      point[j] = state[j];
    }
    return squares > 0 ? here / Math.sqrt(squares) : Double.NaN;
  }
}
