package org.kreach.core.internal.carry;

import org.kreach.core.internal.linear.Matrix;

/** Carries what another does, of readings that are changed first. A history's past is dropped. */
public record ViewedCarry(Carry inner, View view) implements Carry {
  /** The readings as the inner carry takes them. */
  public interface View {
    Matrix of(int step, Matrix readings);
  }

  public static Carry of(Carry inner, View view) {
    return inner.equals(Carry.NONE) ? inner : new ViewedCarry(inner, view);
  }

  @Override
  public Matrix start(int step, Matrix readings) {
    return inner.start(step, view.of(step, readings));
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    return inner.update(step, carried, view.of(step, readings), inputs, view.of(step + 1, next));
  }
}
