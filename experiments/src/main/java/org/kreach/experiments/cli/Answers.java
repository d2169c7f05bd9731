package org.kreach.experiments.cli;

import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.control.Controller;
import org.kreach.control.Explanation;
import org.kreach.control.MaximalPolicy;
import org.kreach.core.Points;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.io.internal.formats.Csv;

/**
 * The lines that {@code act} prints: a policy's input for each row, and what it expects if that is
 * asked.
 */
record Answers(MaximalPolicy policy, boolean explain) {
  String header() {
    return Csv.line(
        Stream.concat(
                policy.inputNames().stream()
                    .map(
                        name ->
                            Csv.text(
                                explain && (name.equals("probability") || name.equals("supported"))
                                    ? name + " (input)"
                                    : name)),
                explain ? Stream.of("probability", "supported") : Stream.of())
            .toList());
  }

  /** For bare states, all at one step. */
  String lines(int step, Matrix states) {
    Require.size("a row", states.cols, policy.stateNames().size());
    Points inputs = policy.inputs(step, states);
    return IntStream.range(0, states.rows)
        .mapToObj(
            i ->
                explain
                    ? line(policy.controller(), step, states.point(i))
                    : cells(inputs.point(i)) + "\n")
        .collect(Collectors.joining());
  }

  /** For a row that begins with its step. */
  String line(Controller controller, double[] row) {
    Require.size("a row", row.length, policy.stateNames().size() + 1);
    Require.that(row[0] == Math.rint(row[0]), "a step must be a whole number, not %s", row[0]);
    return line(controller, (int) row[0], Arrays.copyOfRange(row, 1, row.length));
  }

  String line(Controller controller, int step, double[] state) {
    String input = cells(controller.input(step, state));
    Explanation expected = explain ? controller.explain() : null;
    return input
        + (expected == null
            ? ""
            : "," + Csv.number(expected.probability()) + "," + expected.supported())
        + "\n";
  }

  private static String cells(double[] values) {
    return Arrays.stream(values).mapToObj(Csv::number).collect(Collectors.joining(","));
  }
}
