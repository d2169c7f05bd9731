package org.kreach.core;

import java.util.OptionalDouble;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;

/**
 * What a system has just done: its readings, oldest first, and the input that led from each to the
 * next. So there is one input fewer than readings, and the last reading is the present one.
 */
public final class History {
  private final Matrix readings;
  private final Matrix inputs;

  private final OptionalDouble time;

  private History(Matrix readings, Matrix inputs, OptionalDouble time) {
    this.time = time;
    this.readings = readings;
    this.inputs = inputs;
  }

  public static History of(Points readings, Points inputs) {
    Require.atLeast("the number of readings", readings.count(), 1);
    Require.that(
        inputs.count() == readings.count() - 1,
        "%d readings need the %d inputs between them, not %d",
        readings.count(),
        readings.count() - 1,
        inputs.count());
    History history = new History(Matrix.of(readings), Matrix.of(inputs), OptionalDouble.empty());
    history.readings.requireFinite("readings");
    history.inputs.requireFinite("inputs");
    return history;
  }

  /** For a system that has no input. */
  public static History of(Points readings) {
    return of(readings, new Matrix(Math.max(0, readings.count() - 1), 0));
  }

  /**
   * The same, for a system that changes with time: the last reading was taken at this step of its
   * clock, or at this time of its cycles.
   */
  public History at(double present) {
    Require.finite("the time", new double[] {present});
    return new History(readings, inputs, OptionalDouble.of(present));
  }

  /** That of the last reading, if it was given. */
  public OptionalDouble time() {
    return time;
  }

  public Points readings() {
    return readings;
  }

  public Points inputs() {
    return inputs;
  }

  /** The last reading. */
  public double[] present() {
    return readings.point(readings.rows - 1);
  }
}
