package org.kreach.control;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.kreach.control.internal.evidence.Feedback;
import org.kreach.control.internal.evidence.Windows;
import org.kreach.control.internal.question.Solver;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.core.Diagnostic;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.internal.seam.TransitionKernel;

/**
 * Forecasts of recorded windows that the estimator had not seen, beside what happened. It tests the
 * whole method on the states and inputs in the logs, and says nothing about others.
 */
public final class Backtest {
  private static final int BINS = 10;
  private static final int MOST_WINDOWS = 2000;
  private static final int MOST_REPLAYED_BY_RECURSION = 200;

  /** The windows whose forecast fell between {@code from} and {@code to}. */
  public record Bin(double from, double to, int windows, double meanForecast, double frequency) {}

  private final double[] forecasts;
  private final double[] outcomes;

  private final boolean closedLoop;

  private Backtest(double[] forecasts, double[] outcomes, boolean closedLoop) {
    this.closedLoop = closedLoop;
    this.forecasts = forecasts;
    this.outcomes = outcomes;
  }

  /**
   * Holds each fold out in turn, tunes and fits on the rest, and forecasts each window of {@code
   * horizon} steps in it whose outcome is open at its start. Folds are whole episodes, or
   * consecutive stretches if episodes are fewer than folds. Logged inputs are replayed, unless
   * {@link #isClosedLoop}.
   */
  public static Backtest run(
      Estimator estimator, Transitions logs, ReachProblem problem, int folds, long seed) {
    boolean closedLoop = Feedback.drove(logs);
    Transitions samples = closedLoop ? logs.withoutInputs() : logs;
    Windows windows = Windows.of(samples, problem, folds);
    DoubleStream.Builder forecasts = DoubleStream.builder();
    DoubleStream.Builder outcomes = DoubleStream.builder();
    for (int fold = 0; fold < folds; fold++) {
      int[] all = windows.startingIn(fold);
      if (all.length > 0) {
        Embedding embedding = estimator.fit(samples.select(windows.rowsOutside(fold)));
        boolean slow = samples.inputDimension() > 0 && !(embedding instanceof StochasticSystem);
        int[] rows =
            Arrays.stream(
                    Streams.subset(
                        all.length,
                        Math.max(1, (slow ? MOST_REPLAYED_BY_RECURSION : MOST_WINDOWS) / folds)))
                .map(i -> all[i])
                .toArray();
        Arrays.stream(forecast(embedding, samples, problem, rows, seed)).forEach(forecasts);
        Arrays.stream(rows).forEach(row -> outcomes.add(windows.succeeds(row) ? 1 : 0));
      }
      Parallel.listener().advanced("backtesting", fold + 1, folds);
    }
    return new Backtest(forecasts.build().toArray(), outcomes.build().toArray(), closedLoop);
  }

  private static double[] forecast(
      Embedding embedding, Transitions samples, ReachProblem problem, int[] rows, long seed) {
    Matrix states = Matrix.of(samples.states());
    PolicyEvaluator evaluator =
        new PolicyEvaluator(
            TransitionKernel.of(embedding), problem, Solver.AUTO, Precision.FINE, seed);
    if (samples.inputDimension() == 0) {
      return evaluator.run(Policies.none(), StartSet.at(states.select(rows))).probabilities();
    }
    PolicyEvaluator each = evaluator.with(Precision.COARSE);
    return Parallel.map(
            rows.length,
            i -> {
              Policy replay =
                  Policies.sequence(
                      Matrix.of(samples.inputs()).slice(rows[i], rows[i] + problem.horizon()));
              return each.run(replay, StartSet.at(Matrix.row(states.point(rows[i]))))
                  .probabilities()[0];
            })
        .stream()
        .mapToDouble(p -> p)
        .toArray();
  }

  /**
   * Whether the logged inputs reacted to the state. They cannot then be replayed, so the closed
   * loop was fitted and forecast without them.
   */
  public boolean isClosedLoop() {
    return closedLoop;
  }

  /** The number of forecasts. Windows overlap, so they are not independent. */
  public int windows() {
    return outcomes.length;
  }

  /** The mean squared difference between forecast and outcome; 0 is perfect. */
  public double brierScore() {
    return Vectors.mean(Vectors.of(windows(), i -> Math.pow(forecasts[i] - outcomes[i], 2)));
  }

  /** The score of always forecasting the observed success rate. */
  public double constantBrierScore() {
    double rate = Vectors.mean(outcomes);
    return rate * (1 - rate);
  }

  /** The tenths of the probability range that hold any forecast. */
  public List<Bin> reliability() {
    List<Bin> bins = new ArrayList<>();
    for (int b = 0; b < BINS; b++) {
      int bin = b;
      int[] members =
          Vectors.where(windows(), i -> Math.min(BINS - 1, (int) (forecasts[i] * BINS)) == bin);
      if (members.length > 0) {
        bins.add(
            new Bin(
                (double) b / BINS,
                (b + 1.0) / BINS,
                members.length,
                Vectors.mean(Vectors.select(forecasts, members)),
                Vectors.mean(Vectors.select(outcomes, members))));
      }
    }
    return bins;
  }

  /** Reasons to doubt the forecasts, or the test itself. */
  public List<Diagnostic> diagnostics() {
    List<Diagnostic> found = new ArrayList<>();
    if (constantBrierScore() == 0) {
      found.add(
          Code.BACKTEST_ONE_OUTCOME.of(
              "Every window of the backtest had the same outcome, so it shows little."));
    } else if (brierScore() >= constantBrierScore()) {
      found.add(
          Code.BACKTEST_NO_SKILL.of(
              "In the backtest the forecasts were no better than a constant."));
    }
    if (closedLoop) {
      found.add(
          Code.BACKTEST_CLOSED_LOOP.of(
              "The logged inputs reacted to the state, so the backtest forecast the closed loop. It"
                  + " does not test the effect of other inputs."));
    }
    return found;
  }
}
