package org.kreach.simulators.internal.fmu;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A request to take several steps from one initialisation, and then each of them again from a
 * restart. As a row of a batch it is the state, the first step, the held values of every step,
 * padding, the number of steps, and the number that there is room for. The last is negated, which
 * tells the row from a transition's.
 *
 * <p>The reply has, for each step, the state after it and then the state after its restart. What a
 * failure left unknown is NaN.
 *
 * @param held the inputs and disturbances of each step
 */
record UnbrokenRun(double[] state, double step, List<double[]> held) {
  static boolean isIn(double[] row) {
    return row[row.length - 1] < 0;
  }

  /** The steps that the reply must have room for, since all replies are equally wide. */
  static int room(double[] row) {
    return (int) -row[row.length - 1];
  }

  static UnbrokenRun from(double[] row, Wiring wiring) {
    int states = wiring.states().size();
    int width = wiring.held().size();
    return new UnbrokenRun(
        Arrays.copyOf(row, states),
        row[states],
        IntStream.range(0, (int) row[row.length - 2])
            .map(k -> states + 1 + k * width)
            .mapToObj(at -> Arrays.copyOfRange(row, at, at + width))
            .toList());
  }

  int length() {
    return held.size();
  }

  double[] row(int room) {
    int width = held.get(0).length;
    double[] row = Arrays.copyOf(state, state.length + 3 + room * width);
    row[state.length] = step;
    for (int k = 0; k < length(); k++) {
      System.arraycopy(held.get(k), 0, row, state.length + 1 + k * width, width);
    }
    row[row.length - 2] = length();
    row[row.length - 1] = -room;
    return row;
  }

  /** Where a reply has the state after a step. */
  int unbrokenAt(int k) {
    return 2 * k * state.length;
  }

  int restartedAt(int k) {
    return unbrokenAt(k) + state.length;
  }

  /** The state that a step began from. */
  double[] before(int k, double[] reply) {
    return k == 0 ? state : Arrays.copyOfRange(reply, unbrokenAt(k - 1), restartedAt(k - 1));
  }
}
