package org.kreach.control.internal.policy;

import java.util.Arrays;
import java.util.List;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;

/** The candidate at the nearest node. The last table serves every later step too. */
public record TableDecider(Lattice lattice, List<int[]> table) implements Decider {
  static final String TAG = "table";

  static TableDecider read(Decoder in) {
    return new TableDecider(Lattice.read(in), in.list(in::integers));
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    int[] chosen = new int[states.rows];
    Arrays.setAll(chosen, i -> choice(step, states, i));
    return candidates.select(chosen);
  }

  int choice(int step, Matrix states, int row) {
    return table.get(Math.min(step, table.size() - 1))[lattice.nearest(states, row)];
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
