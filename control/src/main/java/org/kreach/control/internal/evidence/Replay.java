package org.kreach.control.internal.evidence;

import java.util.random.RandomGenerator;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.History;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * Runs of an embedding from a logged window's past, under the logged inputs.
 *
 * @param modes the problem's mode at the end of each run
 * @param readings at the end of the runs that did not fail
 */
public record Replay(double[] modes, Matrix readings) {
  public static Replay of(
      StochasticSystem embedding,
      Windows windows,
      int row,
      int steps,
      int runs,
      RandomGenerator random) {
    CarryingSystem system = CarryingSystem.of(embedding);
    Automaton automaton = windows.automaton();
    History past = windows.before(row);
    Matrix logged = windows.inputs(row, steps);
    Matrix readings = Matrix.repeat(past.present(), runs);
    Matrix carried = system.recall(past, runs, random);
    Matrix modes = automaton.start(0, readings);
    double[] ends = modes.data.clone();
    int[] numbers = Vectors.range(runs);
    for (int step = 0; step < steps && numbers.length > 0; step++) {
      Matrix inputs = Matrix.repeat(logged.point(step), readings.rows);
      Matrix next = system.draw(readings, carried, inputs, random);
      modes = automaton.update(step, modes, readings, inputs, next);
      for (int i = 0; i < numbers.length; i++) {
        ends[numbers[i]] = modes.data[i];
      }
      int[] finite = Vectors.where(next.rows, next::isFinite);
      carried = system.carry().update(step, carried, readings, inputs, next).keep(finite);
      readings = next.keep(finite);
      modes = modes.keep(finite);
      numbers = Vectors.select(numbers, finite);
    }
    return new Replay(ends, readings);
  }

  /** The share of runs that ended in a mode. */
  public double share(double mode) {
    return (double) Vectors.where(modes.length, i -> modes[i] == mode).length / modes.length;
  }
}
