package org.kreach.control.internal.policy;

import java.util.Arrays;
import java.util.List;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * A table for each mode of an automaton. The mode is a state's last column, and a settled one
 * counts as the first.
 */
public record ModalDecider(List<TableDecider> tables) implements Decider {
  static final String TAG = "modal";

  static ModalDecider read(Decoder in) {
    return new ModalDecider(
        in.list(
            () -> {
              in.text();
              return TableDecider.read(in);
            }));
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    int[] chosen = new int[states.rows];
    int[] modes = new int[states.rows];
    Arrays.setAll(modes, i -> Math.max(0, Automaton.index(states.get(i, states.cols - 1))));
    for (int mode : Arrays.stream(modes).distinct().toArray()) {
      int[] rows = Vectors.where(modes.length, i -> modes[i] == mode);
      int[] own = tables.get(mode).choices(step, states.keep(rows));
      for (int k = 0; k < rows.length; k++) {
        chosen[rows[k]] = own[k];
      }
    }
    return candidates.select(chosen);
  }

  @Override
  public double cost() {
    return 100;
  }

  @Override
  public int batch() {
    return 1 << 16;
  }

  @Override
  public void write(Encoder out) {
    out.text(TAG).list(tables, table -> table.write(out));
  }
}
