package org.kreach.control.internal.policy;

import java.util.List;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** The candidate at the nearest node. The last table serves every later step too. */
public record TableDecider(Lattice lattice, List<int[]> table) implements Decider {
  static final String TAG = "table";

  static TableDecider read(Decoder in) {
    return new TableDecider(Lattice.read(in), in.list(in::integers));
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    return candidates.select(choices(step, states));
  }

  int[] choices(int step, Matrix states) {
    return Vectors.select(table.get(Math.min(step, table.size() - 1)), lattice.nearest(states));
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
