package org.kreach.control;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.plan.Optimism;
import org.kreach.control.internal.plan.SolvedQuestion;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.rare.Lineage;
import org.kreach.control.internal.rare.RareFailures;
import org.kreach.core.Diagnostic;
import org.kreach.core.Points;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.text.Require;

/**
 * One minus each probability of a {@link Solution}, with relative accuracy. Those below 0.05 come
 * from multilevel splitting on the embedding. Samples can tell them where a failure is made of many
 * ordinary shocks, and a warning says where it is not.
 */
public final class FailureEstimate {
  /** From this failure probability up, the solution's own figure is accurate enough. */
  private static final double COMMON = 0.05;

  private final Solution solution;
  private final double optimism;
  private final double[] failures;

  /** The open starts whose failure is not common. */
  private final int[] rare;

  private final @Nullable RareFailures split;
  private final Lazy<List<Diagnostic>> diagnostics;

  FailureEstimate(Solution solution, Question question, SolvedQuestion solved) {
    question.kernel().simulatorFor("a failure probability");
    this.solution = solution;
    failures = Arrays.stream(solution.probabilities()).map(p -> 1 - p).toArray();
    rare = Arrays.stream(question.openStarts()).filter(i -> failures[i] < COMMON).toArray();
    RareFailures found =
        rare.length == 0
            ? null
            : new RareFailures(
                question.from(question.starts().some(rare)),
                solved.policy().get(),
                Vectors.select(failures, rare));
    split = found;
    diagnostics =
        new Lazy<>(
            () ->
                found == null
                    ? List.of()
                    : Stream.concat(found.diagnostics().stream(), uncorrected(solved)).toList());
    optimism = solved.corrected() ? solved.optimism().get() : 0;
    if (found != null) {
      put(found.failures(), failures);
    }
  }

  private static Stream<Diagnostic> uncorrected(SolvedQuestion solved) {
    return solved.corrected()
            && Optimism.isHidden(solved.estimate().probabilities(), solved.question().openStarts())
        ? Stream.of(
            Code.OPTIMISTIC_FAILURE.of(
                "The policy was planned on the same samples that judge it, and failure is too rare"
                    + " to correct for that. Its failure probability and interval may be too low.",
                "Estimate it by splitting on a simulator, or evaluate the saved policy on fresh"
                    + " samples."))
        : Stream.empty();
  }

  /** With the optimism of maximising taken out, as it is of the probabilities. */
  private void put(double[] atRare, double[] all) {
    double[] corrected = Optimism.remove(atRare, -optimism);
    IntStream.range(0, rare.length).forEach(k -> all[rare[k]] = corrected[k]);
  }

  /** {@return the probability of failure from each start, in a new array} */
  public double[] probabilities() {
    return failures.clone();
  }

  /**
   * Computes approximate intervals by the block bootstrap. Those of small probabilities are on a
   * log scale, and their upper ends allow for shocks larger than any in the samples.
   *
   * @param confidence the nominal coverage of each interval, strictly between 0 and 1
   * @return an interval for each start's probability of failure
   * @throws IllegalArgumentException if the confidence is out of range, or the embedding cannot be
   *     refitted
   */
  public Intervals intervals(double confidence) {
    Require.fraction("confidence", confidence);
    double[] lower = failures.clone();
    double[] upper = failures.clone();
    boolean trusted = solution.isTakenAtItsWord();
    if (!trusted || rare.length < solution.question().openStarts().length) {
      Intervals plain = solution.intervals(confidence);
      Arrays.setAll(lower, i -> Math.min(failures[i], 1 - plain.upper()[i]));
      Arrays.setAll(upper, i -> Math.max(failures[i], 1 - plain.lower()[i]));
    }
    if (trusted && split != null) {
      Matrix ends = split.intervals(confidence);
      put(ends.point(0), lower);
      put(ends.point(1), upper);
    }
    return new Intervals(confidence, lower, upper);
  }

  /**
   * Shows the likeliest ways to fail from a start. There are none if the start settles the outcome,
   * or if failure is common enough to show in plain runs.
   *
   * @param start its index, from 0
   * @return some paths, each as its readings from step 0 up to the one that loses
   * @throws IndexOutOfBoundsException if there is no such start
   */
  public List<Points> ways(int start) {
    int place = Arrays.binarySearch(rare, Objects.checkIndex(start, failures.length));
    return place < 0 || split == null
        ? List.of()
        : split.ways(place).stream()
            .map(Lineage.Way::states)
            .<Points>map(
                states ->
                    states
                        .keep(Vectors.where(states.rows, states::isFinite))
                        .leading(solution.question().frame().readings()))
            .toList();
  }

  /** {@return the reasons to doubt the small probabilities} */
  public List<Diagnostic> diagnostics() {
    return diagnostics.get();
  }
}
