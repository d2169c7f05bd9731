package org.kreach.control.internal.policy;

import java.util.Arrays;
import java.util.List;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;

/** The candidate at the nearest node. */
public record TableDecider(Lattice lattice, List<int[]> table) implements Decider {
  static final String TAG = "table";

  static TableDecider read(Decoder in) {
    return new TableDecider(Lattice.read(in), in.list(in::integers));
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    int[] chosen = new int[states.rows];
    Arrays.setAll(chosen, i -> table.get(step)[lattice.nearest(states, i)]);
    return candidates.select(chosen);
  }

  @Override
  public double cost() {
    return 30;
  }

  @Override
  public int batch() {
    return 1 << 16;
  }

  @Override
  public void write(Encoder out) {
    lattice.write(out.text(TAG));
    out.list(table, out::integers);
  }
}
