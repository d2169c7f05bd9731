package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.question.Tolerance;
import org.kreach.core.Diagnostic;
import org.kreach.core.Policy;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.internal.spi.Rival;

/**
 * How far the answers of models that fit equally well lie from the chosen model's.
 *
 * @param variances of each answer, on the scale asin √p. Few rivals tell one only roughly, so half
 *     of each is the mean over the starts
 * @param lowest with {@code highest}, the range of the answers, less what numerical error explains
 */
public record ModelSpread(StartSet starts, double[] variances, double[] lowest, double[] highest) {
  private static final int MOST_SURVEYED = 256;
  private static final int MOST_TELLING = 24;

  /** A range this wide would change a decision. */
  private static final double DISAGREEMENT = 0.1;

  /**
   * Rollouts stop at this share of the rivals' standard deviation, which adds 1% to the total
   * error.
   */
  private static final double NEGLIGIBLE = 0.15;

  /** An answer that is reported never rests on fewer runs, unless a user asks for that. */
  private static final int FEWEST_RUNS = 2048;

  /** At a few of the starts, chosen for being in doubt. Empty if there are no rivals. */
  public static Optional<ModelSpread> sampled(Question question, Policy policy) {
    int[] open = question.openStarts();
    if (open.length == 0 || question.kernel().rivals().isEmpty()) {
      return Optional.empty();
    }
    StartSet starts =
        question.starts().some(Vectors.select(open, Streams.subset(open.length, MOST_SURVEYED)));
    if (starts.count() > MOST_TELLING) {
      double[] rough = solve(question.from(starts), policy).probabilities();
      starts =
          starts.some(PolicyEvaluator.telling(rough, Vectors.range(rough.length), MOST_TELLING));
    }
    Question few = question.from(starts);
    return Optional.of(of(few, policy, solve(few, policy)));
  }

  private static ValueFunction solve(Question question, Policy policy) {
    return PolicyEvaluator.of(question, Precision.COARSE).run(policy, question.starts());
  }

  /** At all the starts, given the chosen model's own answers at the coarse precision. */
  public static ModelSpread of(Question question, Policy policy, ValueFunction chosen) {
    double[] base = chosen.probabilities();
    double[] sums = new double[base.length];
    double[] lowest = Vectors.of(base.length, i -> base[i] + chosen.standardError());
    double[] highest = Vectors.of(base.length, i -> base[i] - chosen.standardError());
    // A rival may be cheaper to run, but a difference is no more precise than the chosen answer.
    Tolerance matched = new Tolerance(chosen.standardError(), false);
    for (Rival<Embedding> rival : question.kernel().rivals()) {
      ValueFunction other =
          PolicyEvaluator.of(question.on(rival.model()), Precision.COARSE)
              .within(matched)
              .run(policy, question.starts());
      for (int i = 0; i < base.length; i++) {
        double p = other.probabilities()[i];
        double numerical = chosen.angleVariance(i) + other.angleVariance(i);
        sums[i] += rival.weight() * (Math.pow(angle(p) - angle(base[i]), 2) - numerical);
        lowest[i] = Math.min(lowest[i], p + other.standardError());
        highest[i] = Math.max(highest[i], p - other.standardError());
      }
    }
    double pooled =
        IntStream.range(0, base.length)
            .filter(i -> PolicyEvaluator.isTelling(base[i]))
            .mapToDouble(i -> sums[i])
            .average()
            .orElse(0);
    return new ModelSpread(
        question.starts(),
        Vectors.of(base.length, i -> (Math.max(0, sums[i]) + Math.max(0, pooled)) / 2),
        lowest,
        highest);
  }

  /** The scale on which a proportion's variance is the same everywhere. */
  public static double angle(double probability) {
    return Math.asin(Math.sqrt(probability));
  }

  /** Beyond it, more rollouts would not change the answer. */
  public Tolerance tolerance() {
    return new Tolerance(
        Math.min(
            NEGLIGIBLE * Math.sqrt(Arrays.stream(variances).min().orElseThrow()),
            0.5 / Math.sqrt(FEWEST_RUNS)),
        false);
  }

  /** States begin with so many readings. */
  public Optional<Diagnostic> warning(int readings) {
    double[] ranges = Vectors.of(lowest.length, i -> highest[i] - lowest[i]);
    int worst = Vectors.argmax(ranges);
    return ranges[worst] <= DISAGREEMENT
        ? Optional.empty()
        : Optional.of(
            Code.MODELS_DISAGREE.of(
                Text.format(
                    "Models that fit the samples equally well differ by over %s at %d of the %d"
                        + " start(s) tried. From %s they give %.2f to %.2f.",
                    DISAGREEMENT,
                    Vectors.where(ranges.length, i -> ranges[i] > DISAGREEMENT).length,
                    ranges.length,
                    starts.distribution().isPresent()
                        ? "the random start"
                        : Text.vector(starts.firsts().leading(readings).point(worst)),
                    lowest[worst],
                    highest[worst]),
                "Ask for intervals, which allow for it. More samples along those paths would narrow"
                    + " it."));
  }
}
