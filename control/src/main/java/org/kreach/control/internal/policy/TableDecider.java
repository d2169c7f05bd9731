package org.kreach.control.internal.policy;

import java.util.List;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** The candidate at the nearest node. The last table serves every later step too. */
public record TableDecider(Lattice lattice, List<int[]> table) implements Decider {
  static final String TAG = "lattice";

  /** The tag in formats 1 and 2, whose lattices have no exact axes. */
  static final String REGULAR_TAG = "table";

  static TableDecider read(Lattice lattice, Decoder in) {
    return new TableDecider(lattice, in.list(in::integers));
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    return candidates.select(
        Vectors.select(
            table.get(Math.min(step, table.size() - 1)), lattice.at(step).nearest(states)));
  }

  @Override
  public double cost() {
    return 30;
  }

  @Override
  public Decider firstSteps(int steps) {
    return new TableDecider(lattice, table.subList(0, steps));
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
