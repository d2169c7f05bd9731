package org.kreach.control.internal.plan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.solve.ConvolvedLattice;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.StepRule;
import org.kreach.embedding.internal.spi.BatchFunction;

/**
 * The value of reading a state in one mode of an automaton. It takes every mode's continuation from
 * its own list, and ignores the one that an operator hands it.
 *
 * @param prize the value of winning
 */
record ModalRule(Automaton automaton, double mode, double prize, List<Onward> onward)
    implements StepRule {
  /** One mode's values on the lattice. */
  static final class Onward {
    private final Lattice.Field field;
    private double @Nullable [] onGrid;

    Onward(Lattice lattice, double[] values) {
      field = new Lattice.Field(lattice, values);
    }

    private synchronized double[] on(ConvolvedLattice grid) {
      onGrid = onGrid == null ? field.apply(grid.gridNodes()) : onGrid;
      return onGrid;
    }
  }

  @Override
  public int horizon() {
    return automaton.horizon();
  }

  @Override
  public BatchFunction value(int step, BatchFunction ignored) {
    return states -> {
      double[] next = automaton.read(step, mode, states);
      double[] values = new double[next.length];
      double[][] fields = new double[onward.size()][];
      for (int i = 0; i < next.length; i++) {
        if (Automaton.isOpen(next[i])) {
          int to = Automaton.index(next[i]);
          fields[to] = fields[to] == null ? onward.get(to).field.apply(states) : fields[to];
          values[i] = fields[to][i];
        } else {
          values[i] = next[i] * prize;
        }
      }
      return values;
    };
  }

  @Override
  public double[] onGrid(int step, ConvolvedLattice grid, double[] ignored) {
    return grid.shares(automaton, step, mode)
        .mix(grid.gridNodes().rows, prize, to -> onward.get(Automaton.index(to)).on(grid));
  }
}
