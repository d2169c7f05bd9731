package org.kreach.experiments.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.control.LearningCurve;
import org.kreach.control.Reachability;
import org.kreach.control.Solution;
import org.kreach.control.Starts;
import org.kreach.core.Region;
import org.kreach.core.Transitions;
import org.kreach.core.internal.text.Text;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.embedding.Embedding;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.job.SamplePlan;
import org.kreach.io.internal.files.Log;

/**
 * A job's samples, fit and solution, before any evidence.
 *
 * @param job with the starts that were found, if they were the worst or the system's own
 * @param solveSeconds from transitions in memory to values in memory, for each round
 * @param curve null unless the samples were gathered in rounds
 */
record Answer(
    Job job,
    Dataset data,
    Embedding embedding,
    Solution solution,
    List<Double> solveSeconds,
    @Nullable LearningCurve curve) {
  /**
   * Solves {@code rounds} times over, unless it explores. Each stage's time is added to the map.
   */
  static Answer of(Job posed, int rounds, Map<String, Double> seconds) {
    Job job =
        !posed.isFromResets()
            ? posed
            : posed.from(
                posed.play(
                    "resetting",
                    0,
                    system -> Starts.ofResets(system, posed.evaluation().resets(), posed.seed())));
    SamplePlan.Learner learner = job.samples().learner();
    if (learner != null) {
      LearningCurve curve =
          timed(seconds, "explore", () -> learner.learn(job, plain -> configured(job, plain)));
      Dataset data = job.sampling().dataset(curve.samples(), job.problem().horizon());
      job.requireSoundSimulator(data);
      return new Answer(
          job,
          data,
          curve.embedding(),
          curve.solution(),
          List.of(Objects.requireNonNull(seconds.get("explore"))),
          curve);
    }
    Dataset data = timed(seconds, "samples", job.samples());
    job.requireSoundSimulator(data);
    Transitions transitions = fitted(job, data);
    Region set = job.evaluation().worstIn();
    List<Double> solveSeconds = new ArrayList<>();
    while (true) {
      long began = System.nanoTime();
      Embedding embedding = timed(seconds, "fit", () -> job.estimator().fit(transitions));
      Reachability reachability = configured(job, Reachability.of(embedding, job.problem()));
      Solution solution =
          set == null
              ? reachability.solve(job.goal(), job.evaluation().starts())
              : reachability.solveForWorst(job.goal(), set);
      solveSeconds.add((System.nanoTime() - began) / 1e9);
      if (solveSeconds.size() >= rounds) {
        return new Answer(
            set == null ? job : job.from(Starts.at(solution.starts())),
            data,
            embedding,
            solution,
            solveSeconds,
            null);
      }
    }
  }

  static Transitions fitted(Job job, Dataset data) {
    return job.isRecorded() ? data.transitions().withoutInputs() : data.transitions();
  }

  private static Reachability configured(Job job, Reachability plain) {
    Double tolerance = job.experiment().tolerance();
    return (tolerance == null ? plain : plain.withTolerance(tolerance))
        .withSeed(job.seed())
        .withMethod(Objects.requireNonNull(job.experiment().method()));
  }

  static <T> T timed(Map<String, Double> seconds, String stage, Supplier<T> work) {
    long began = System.nanoTime();
    T result = work.get();
    double taken = (System.nanoTime() - began) / 1e9;
    seconds.put(stage, taken);
    Log.debug("{} took {} s", stage, Text.number(taken));
    return result;
  }
}
