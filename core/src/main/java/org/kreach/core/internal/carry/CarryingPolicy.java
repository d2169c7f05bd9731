package org.kreach.core.internal.carry;

import org.kreach.core.Points;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.Matrix;

/** A policy that decides from the reading and from what it carries. */
public interface CarryingPolicy extends Policy {
  /** Any policy, as one that may carry nothing. */
  static CarryingPolicy of(Policy policy) {
    return policy instanceof CarryingPolicy carrying ? carrying : new Plain(policy);
  }

  Carry carry();

  /** Whether earlier readings can change its decisions. */
  default boolean remembers() {
    return carry().remembers();
  }

  Matrix inputs(int step, Matrix readings, Matrix carried);

  /** From a bare reading, as if the run began there. */
  @Override
  default double[] input(int step, double[] state) {
    return inputs(step, Matrix.row(state)).point(0);
  }

  @Override
  default Points inputs(int step, Points states) {
    Matrix readings = Matrix.of(states);
    return inputs(step, readings, carry().start(step, readings));
  }

  /** A policy that needs only the reading. */
  record Plain(Policy policy) implements CarryingPolicy {
    @Override
    public Carry carry() {
      return Carry.NONE;
    }

    @Override
    public Matrix inputs(int step, Matrix readings, Matrix carried) {
      return Matrix.of(policy.inputs(step, readings));
    }
  }
}
