package org.kreach.report.internal.figures;

import java.util.List;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Matrix;

/**
 * What the figures of a run have along their axes.
 *
 * @param starts a row for each answer
 * @param gridCounts the points per axis if the starts form a grid, and otherwise empty
 * @param lastStep the last step that has figures of its own; 0 if only the first has
 * @param feedbackInputs how many inputs depend on the state
 */
public record Layout(
    List<String> stateNames,
    List<String> inputNames,
    Matrix starts,
    int[] gridCounts,
    int lastStep,
    int feedbackInputs) {
  private static final int MOST_STEPS = 6;
  private static final int MOST_INPUTS = 4;

  int[] probabilitySteps() {
    return spread(lastStep);
  }

  int[] policySteps() {
    return spread(Math.max(0, lastStep - 1));
  }

  /** A few steps, evenly spread from 0 to the last. */
  private static int[] spread(int last) {
    int count = Math.min(MOST_STEPS, last + 1);
    return IntStream.range(0, count)
        .map(k -> count == 1 ? 0 : (int) ((long) k * last / (count - 1)))
        .toArray();
  }

  int shownInputs() {
    return Math.min(MOST_INPUTS, feedbackInputs);
  }
}
