package org.kreach.control.internal.evidence;

import static org.kreach.control.internal.solve.ModelSpread.angle;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.hipparchus.distribution.continuous.TDistribution;
import org.kreach.control.internal.plan.SolvedQuestion;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.ModelSpread;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.ValueFunction;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.FactorRoom;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.internal.spi.Footprint;

/**
 * Confidence intervals from refits on resampled blocks.
 *
 * <p>A few dozen refits fix a spread well and a quantile badly, so the interval is the estimate
 * plus or minus t times their root-mean-square deviation, on the scale asin √p where a proportion's
 * variance is constant. Of a very large log fewer rows are drawn, and the spread is scaled back.
 * The {@link ModelSpread} is added, for the model's form may be wrong too.
 */
public final class Bootstrap {
  private static final int RESAMPLES = 32;
  private static final int MOST_ROWS = 16_384;
  private static final int MOST_TOGETHER = 4;

  /** About what a fit holds for each number in its samples, with its features and residuals. */
  private static final double BYTES_PER_NUMBER = 64;

  private Bootstrap() {}

  /** The lower ends, and then the upper ones. */
  public static Matrix intervals(Question question, SolvedQuestion solved, double confidence) {
    Blocks blocks = Blocks.of(question.samples());
    // Resamples are compared with a fit at their own precision, so that its bias cancels.
    ValueFunction coarse =
        question.kernel().simulator().isPresent()
            ? solved.solver().apply(question, Precision.COARSE)
            : solved.estimate();
    double[] base = coarse.probabilities();
    double[] squares = new double[base.length];
    double share =
        resample(
            question,
            RESAMPLES,
            refitted -> solved.solver().apply(refitted, Precision.COARSE).probabilities(),
            values ->
                Arrays.setAll(
                    squares, i -> squares[i] + Math.pow(angle(values[i]) - angle(base[i]), 2)));
    double risk = (1 - confidence) / 2;
    double t =
        new TDistribution(Math.max(1, Math.min(RESAMPLES, blocks.count() - 1)))
            .inverseCumulativeProbability(1 - risk);
    // An event this rare can be missing from the samples altogether, and so from every resample.
    double unseen = -Math.log(risk) / blocks.rows();
    double[] ofForm =
        question.kernel().rivals().isEmpty()
            ? new double[base.length]
            : ModelSpread.of(question, solved.policy().get(), coarse).variances();
    double[] estimate = solved.probabilities();
    Matrix intervals = Matrix.repeat(estimate, 2);
    for (int i : question.openStarts()) {
      double reach =
          t
              * Math.sqrt(
                  squares[i] / RESAMPLES * share + ofForm[i] + solved.estimate().angleVariance(i));
      intervals.set(
          0,
          i,
          Math.max(0, Math.min(estimate[i] - unseen, probability(angle(estimate[i]) - reach))));
      intervals.set(
          1,
          i,
          Math.min(1, Math.max(estimate[i] + unseen, probability(angle(estimate[i]) + reach))));
    }
    return intervals;
  }

  /**
   * Answers the question on each of so many resamples, and hands the answers on in order. Returns
   * the share of the blocks that each drew, by which their variance must be multiplied.
   */
  public static <T> double resample(
      Question question, int count, Function<Question, T> answer, Consumer<T> taker) {
    Blocks blocks = Blocks.of(question.samples());
    int drawn =
        (int)
            Math.min(
                blocks.count(), Math.max(12, (long) blocks.count() * MOST_ROWS / blocks.rows()));
    int together =
        together(question.embedding(), (int) ((long) blocks.rows() * drawn / blocks.count()));
    for (int done = 0; done < count; done += together) {
      int first = done;
      List<T> batch =
          Parallel.map(
              Math.min(together, count - done),
              i -> {
                int[] rows =
                    blocks.rowsOf(
                        Streams.of(question.seed(), "bootstrap", first + i)
                            .ints(drawn, 0, blocks.count())
                            .toArray());
                Arrays.sort(rows);
                return answer.apply(
                    question.on(
                        question
                            .embedding()
                            .resample(rows)
                            .orElseThrow(
                                () ->
                                    new IllegalArgumentException(
                                        "this estimator cannot refit, so it gives no intervals"))));
              });
      batch.forEach(taker);
      Parallel.listener().advanced("resampling", done + batch.size(), count);
    }
    return (double) drawn / blocks.count();
  }

  /** How many refits have room to run side by side. The intervals do not depend on it. */
  private static int together(Embedding embedding, int rows) {
    Transitions samples = embedding.samples();
    double perRow = BYTES_PER_NUMBER * (2.0 * samples.stateDimension() + samples.inputDimension());
    Footprint squares = embedding instanceof Footprint own ? own : count -> 0;
    FactorRoom.require(
        "a refit for the intervals, beside the fit itself,",
        squares.bytes(samples.count()) + squares.bytes(rows),
        "use fewer samples, or an approximation");
    return FactorRoom.sideBySide(
        perRow * samples.count() + squares.bytes(samples.count()),
        perRow * rows + squares.bytes(rows),
        MOST_TOGETHER);
  }

  /** From 0 to 1, except where the start settles the outcome. */
  public static Matrix uninformed(Question question, double[] estimate) {
    Matrix intervals = Matrix.repeat(estimate, 2);
    for (int i : question.openStarts()) {
      intervals.set(0, i, 0);
      intervals.set(1, i, 1);
    }
    return intervals;
  }

  private static double probability(double angle) {
    return Math.pow(Math.sin(Vectors.clamp(angle, 0, Math.PI / 2)), 2);
  }
}
