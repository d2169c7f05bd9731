package org.kreach.control.internal.rare;

import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Runs;
import org.kreach.control.internal.solve.ValueTable;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * An importance function. A poor one costs variance, and never bias. It is called from several
 * threads.
 */
public interface Guide {
  /** Tells no run from another. */
  Guide FLAT = runs -> Vectors.filled(runs.count(), 1);

  /** For each open run, roughly the chance that it will fail, or any multiple of that. */
  double[] at(Runs runs);

  /**
   * By the values of a recursion on the failure probability. Runs may lack the coordinates of the
   * time.
   */
  static Guide of(ValueTable failures, Frame frame) {
    return runs -> {
      Matrix states =
          runs.readings().cols > frame.readings()
              ? runs.readings()
              : frame.starts(StartSet.at(runs.readings()), runs.step(), 0).points();
      double[] values = new double[runs.count()];
      for (double mode : Vectors.distinct(runs.modes())) {
        int[] rows = Vectors.where(values.length, i -> runs.modes()[i] == mode);
        double[] own = failures.onward(runs.step(), mode, states.keep(rows));
        IntStream.range(0, rows.length).forEach(i -> values[rows[i]] = own[i]);
      }
      return values;
    };
  }

  /** By the distance to the safe set's boundary alone, in the given units. */
  static Guide byDistance(Automaton automaton, double[] units) {
    return runs -> {
      Region safe = automaton.problem().safe().at(runs.step());
      double[] state = new double[units.length];
      return Vectors.of(
          runs.count(),
          i -> Outside.chance(Outside.margin(safe, runs.readings().point(i, state), units)));
    };
  }
}
