package org.kreach.core.internal.carry;

import org.kreach.core.History;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/**
 * Carries the time, and adds to the state what the system may depend on: the time itself, or the
 * sine and cosine of each cycle's phase. A history may tell the time; otherwise it follows from the
 * origin and the step.
 *
 * @param origin the time at step 0; NaN if only a history can tell it
 * @param interval the time that one step takes
 * @param cycles their periods; none for a clock
 */
public record Timekeeper(double origin, double interval, double[] cycles)
    implements Observer, Carry {
  public static final String TAG = "time";

  /** Counts the steps from 0. */
  public static final Timekeeper CLOCK = new Timekeeper(0, 1, new double[0]);

  public static Timekeeper read(Decoder in) {
    return new Timekeeper(in.number(), in.number(), in.numbers());
  }

  @Override
  public void write(Encoder out) {
    out.text(TAG).number(origin).number(interval).numbers(cycles);
  }

  public Timekeeper from(double time) {
    return new Timekeeper(time, interval, cycles);
  }

  /** How many coordinates it adds. */
  public int coordinates() {
    return Math.max(1, 2 * cycles.length);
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
        "the policy was not planned for starts at one time, so it must be told the time");
    return Matrix.column(Vectors.filled(readings.rows, origin + step * interval));
  }

  @Override
  public Matrix after(int step, History history) {
    return history.time().isPresent()
        ? Matrix.row(new double[] {history.time().getAsDouble()})
        : start(step, Matrix.row(history.present()));
  }

  @Override
  public Matrix update(int step, Matrix carried, Matrix readings, Matrix inputs, Matrix next) {
    return Matrix.column(Vectors.of(carried.rows, i -> carried.data[i] + interval));
  }

  @Override
  public Matrix states(Matrix readings, Matrix times) {
    return readings.beside(
        cycles.length == 0
            ? times
            : Matrix.fill(times.rows, coordinates(), (i, j) -> wave(times.data[i], j)));
  }

  private double wave(double time, int coordinate) {
    double period = cycles[coordinate / 2];
    double phase = 2 * Math.PI * (time - period * Math.floor(time / period)) / period;
    return coordinate % 2 == 0 ? Math.sin(phase) : Math.cos(phase);
  }

  @Override
  public History seen(int step, History history) {
    int steps = history.inputs().count();
    double present = after(step, history).data[0];
    return History.of(
        states(
            Matrix.of(history.readings()),
            Matrix.column(Vectors.of(steps + 1, k -> present - (steps - k) * interval))),
        history.inputs());
  }
}
