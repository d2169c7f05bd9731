package org.kreach.control.internal.plan;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.policy.TableDecider;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.LatticeExtent;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.control.internal.solve.Rollouts;
import org.kreach.control.internal.solve.ValueFunction;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Blocks;
import org.kreach.embedding.Embedding;

/**
 * Estimates by cross-fitting how much a maximal policy's probability is overstated on the model
 * that it was optimised on.
 *
 * <p>The samples are split in two. Each half plans a policy, and both halves evaluate both
 * policies. The optimism is the in-sample value less the out-of-sample one, pooled over starts as
 * one shift in normal quantiles. With all the samples it is 1 / √(2 + 2ρ) of that, where ρ is how
 * far the two policies agree: optimism falls as 1 / n where the best input is clear, and as 1 / √n
 * where it is chosen by chance.
 */
public final class Optimism {
  private static final int STARTS = 64;
  private static final double EFFORT = 3e8;

  /** The inverse of the error function loses smaller probabilities to rounding. */
  private static final double LEAST = 1e-15;

  private Optimism() {}

  /** Whether every open start is too near to 0 or 1 for plain runs to show any optimism. */
  public static boolean isHidden(double[] probabilities, int[] open) {
    return Arrays.stream(open).allMatch(i -> probabilities[i] < 0.001 || probabilities[i] > 0.999);
  }

  static double estimate(
      Question question, ValueFunction estimate, Function<Embedding, Policy> planner) {
    double[] probabilities = estimate.probabilities();
    int[] open = question.openStarts();
    int[] folds = Blocks.of(question.samples()).folds(2);
    if (folds.length < 24 || isHidden(probabilities, open)) {
      return 0;
    }
    StartSet starts = question.starts().some(PolicyEvaluator.telling(probabilities, open, STARTS));
    List<Question> halves =
        IntStream.range(0, 2)
            .mapToObj(
                half ->
                    question.embedding().refit(Vectors.where(folds.length, i -> folds[i] == half)))
            .flatMap(Optional::stream)
            .map(question::on)
            .toList();
    if (halves.size() < 2) {
      return 0;
    }
    List<Policy> policies = Parallel.map(2, half -> planner.apply(halves.get(half).embedding()));
    Lazy<LatticeExtent> extent =
        new Lazy<>(() -> PolicyEvaluator.of(question, Precision.COARSE).extent(policies, starts));
    // Each half judges its own policy, and then the other's.
    List<double[]> judged =
        Parallel.map(
            4, k -> judge(halves.get(k % 2), policies.get((k + k / 2) % 2), starts, extent));
    double[] home = Vectors.concat(judged.get(0), judged.get(1));
    double away = Vectors.sum(judged.get(2)) + Vectors.sum(judged.get(3));
    double low = 0;
    double high = 2;
    for (int i = 0; i < 30; i++) {
      double middle = (low + high) / 2;
      // The allowance of 0.0005 per start keeps Monte Carlo noise near a probability of 1 from
      // giving a large shift.
      if (Vectors.sum(remove(home, middle)) > away + 0.0005 * home.length) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return low / Math.sqrt(2 + 2 * agreement(question, policies, starts));
  }

  /**
   * The correlation of two policies' first inputs, about the middle of the sampled ones, beyond
   * chance.
   */
  private static double agreement(Question question, List<Policy> policies, StartSet starts) {
    ColumnStats sampled = ColumnStats.of(Matrix.of(question.samples().inputs()));
    double[] inverse =
        Arrays.stream(sampled.deviation()).map(size -> size > 0 ? 1 / size : 0).toArray();
    List<double[]> inputs =
        policies.stream()
            .map(
                policy ->
                    ColumnStats.rescale(
                            Matrix.of(policy.inputs(0, starts.points())), sampled.mean(), inverse)
                        .data)
            .toList();
    double[] a = inputs.get(0);
    double[] b = inputs.get(1);
    double sizes = Math.sqrt(Vectors.dot(a, 0, a, 0, a.length) * Vectors.dot(b, 0, b, 0, a.length));
    double chance = 2 / Math.sqrt(a.length);
    return sizes > 0 && chance < 1
        ? Math.max(0, (Vectors.dot(a, 0, b, 0, a.length) / sizes - chance) / (1 - chance))
        : 0;
  }

  private static double[] judge(
      Question question, Policy policy, StartSet starts, Supplier<LatticeExtent> extent) {
    PolicyEvaluator evaluator = PolicyEvaluator.of(question, Precision.COARSE);
    double[] values;
    if (question.kernel().simulator().isPresent()
        && !(policy instanceof Plan plan
            && plan.decider() instanceof TableDecider
            && !plan.remembers())) {
      int runs =
          (int) Vectors.clamp(EFFORT / evaluator.runCost(policy), 4096, 100_000) / starts.count();
      values =
          Arrays.stream(
                  Rollouts.of(question, policy, "cross-fitting")
                      .withCommonNoise()
                      .successes(starts, 0, runs))
              .mapToDouble(s -> (double) s / runs)
              .toArray();
    } else {
      values = evaluator.run(policy, starts, extent).probabilities();
    }
    return Vectors.of(values.length, i -> Vectors.clamp(values[i], 1e-4, 1 - 1e-4));
  }

  /** Φ(Φ⁻¹(p) - shift), in a new array. */
  public static double[] remove(double[] probabilities, double shift) {
    return Arrays.stream(probabilities)
        .map(
            p ->
                shift == 0 || p <= LEAST || p >= 1
                    ? p
                    : 0.5 * Erf.erfc(Erf.erfcInv(2 * p) + shift / Math.sqrt(2)))
        .toArray();
  }
}
