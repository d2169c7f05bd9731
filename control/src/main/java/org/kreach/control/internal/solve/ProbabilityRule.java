package org.kreach.control.internal.solve;

import org.kreach.control.internal.question.Automaton;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.spi.BatchFunction;

/** The probability of success: the automaton's outcome, or the continuation where that is open. */
public record ProbabilityRule(Automaton automaton) implements StepRule {
  @Override
  public int horizon() {
    return automaton.horizon();
  }

  @Override
  public BatchFunction value(int step, BatchFunction continuation) {
    return states -> {
      double[] values = automaton.read(step, Automaton.OPEN, states);
      if (step == horizon()) {
        return values;
      }
      if (continuation instanceof Lattice.Field field) {
        // Interpolating everywhere costs less than gathering the open states.
        double[] onward = field.apply(states);
        for (int i = 0; i < values.length; i++) {
          values[i] = values[i] == Automaton.OPEN ? Vectors.clamp(onward[i], 0, 1) : values[i];
        }
        return values;
      }
      int[] open = Vectors.where(values.length, i -> values[i] == Automaton.OPEN);
      double[] onward = open.length == 0 ? new double[0] : continuation.apply(states.keep(open));
      for (int i = 0; i < open.length; i++) {
        values[open[i]] = Vectors.clamp(onward[i], 0, 1);
      }
      return values;
    };
  }

  @Override
  public double[] onGrid(int step, ConvolvedLattice grid, double[] continuation) {
    return grid.shares(automaton, step, Automaton.OPEN)
        .mix(
            grid.gridNodes().rows,
            1,
            mode -> Vectors.of(continuation.length, i -> Vectors.clamp(continuation[i], 0, 1)));
  }
}
