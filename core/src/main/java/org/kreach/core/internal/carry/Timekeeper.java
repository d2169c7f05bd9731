package org.kreach.core.internal.carry;

import org.kreach.core.History;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/**
 * Carries the time, in steps, and makes it the last coordinate of the state. A history may tell the
 * time; otherwise it is the origin plus the step.
 *
 * @param origin the time at step 0; NaN if only a history can tell it
 */
public record Timekeeper(double origin) implements Observer, Carry {
  public static final String TAG = "time";
  public static final Timekeeper FROM_ZERO = new Timekeeper(0);

  public static Timekeeper read(Decoder in) {
    return new Timekeeper(in.number());
  }

  @Override
  public void write(Encoder out) {
    out.text(TAG).number(origin);
  }

  @Override
  public Carry carry() {
    return this;
  }

  @Override
  public int width() {
    return 1;
  }

  @Override
  public boolean remembers() {
    return Double.isNaN(origin);
  }

  @Override
  public Matrix start(int step, Matrix readings) {
    Require.that(
        !Double.isNaN(origin),
        "the policy was planned for starts at different times, so it must be told the time");
    return Matrix.column(Vectors.filled(readings.rows, origin + step));
  }

  @Override
  public Matrix after(int step, History history) {
    return history.time().isPresent()
        ? Matrix.row(new double[] {history.time().getAsDouble()})
        : start(step, Matrix.row(history.present()));
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    return Matrix.column(Vectors.of(carried.rows, i -> carried.data[i] + 1));
  }

  @Override
  public Matrix states(Matrix readings, Matrix carried) {
    return readings.beside(carried);
  }

  @Override
  public History seen(int step, History history) {
    int steps = history.inputs().count();
    double first = after(step, history).data[0] - steps;
    return History.of(
        states(Matrix.of(history.readings()), Matrix.column(Vectors.of(steps + 1, k -> first + k))),
        history.inputs());
  }
}
