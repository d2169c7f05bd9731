package org.kreach.control.internal.policy;

import org.kreach.control.internal.solve.Lattice;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.embedding.internal.spi.PlugIns;

/** The part of a plan that picks an input for each state. */
public interface Decider {
  static Decider read(Decoder in, PlugIns kernels) {
    return switch (in.text()) {
      case TableDecider.TAG -> TableDecider.read(Lattice.read(in), in);
      case TableDecider.REGULAR_TAG -> TableDecider.read(Lattice.readRegular(in), in);
      case ModalDecider.TAG -> new ModalDecider(in.list(() -> read(in, kernels)));
      case FittedDecider.TAG -> FittedDecider.read(in, kernels);
      case GreedyDecider.TAG -> GreedyDecider.read(in, kernels);
      case TrackingDecider.TAG -> TrackingDecider.read(in);
      default -> throw new IllegalStateException("unknown kind of policy");
    };
  }

  /** A row of inputs for each state. */
  Matrix decide(int step, Matrix states, Matrix candidates);

  /** One that decides as this does for so many steps, and from then on as at the last of them. */
  Decider firstSteps(int steps);

  /** Nominal nanoseconds per decision. */
  double cost();

  /** How many states to decide at once. */
  int batch();

  default boolean isWritable() {
    return true;
  }

  /** Writes its tag, and then what its reader expects. */
  void write(Encoder out);
}
