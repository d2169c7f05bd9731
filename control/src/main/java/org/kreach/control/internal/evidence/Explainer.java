package org.kreach.control.internal.evidence;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.plan.Optimism;
import org.kreach.control.internal.policy.GreedyDecider;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Rollouts;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.problems.StoredProblems;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.embedding.internal.spi.PlugIns;
import org.kreach.embedding.internal.spi.StoredSystem;

/**
 * Says how a policy would fare from any state and step, with neither the samples nor the experiment
 * at hand. With a memory, its states are the observer's.
 *
 * @param model null for the direct estimator, whose policy holds its own values
 * @param optimism the shift, in normal quantiles, that was taken off the reported probabilities
 * @param refuted whether the embedding failed its self-check, so that no answer is supported
 */
public record Explainer(
    ReachProblem problem,
    @Nullable StoredSystem model,
    Coverage coverage,
    double optimism,
    boolean refuted) {
  /** The standard error of a probability is then 0.011 at most. */
  private static final int RUNS = 2048;

  /** The chance of success, and of meeting a state and input that the samples do not cover. */
  public record Chances(double success, double exposure) {}

  /**
   * Empty if a set or the estimator is a plug-in's, and so cannot be stored, and for a temporal
   * problem.
   */
  public static Optional<Explainer> of(Question asked, double optimism, boolean refuted) {
    Question question =
        asked
            .kernel()
            .hiddenState()
            .map(hidden -> asked.observed(hidden, asked.starts()))
            .orElse(asked);
    StoredSystem model = question.kernel().stored().orElse(null);
    return question.automaton().problem().kind() != ReachProblem.Kind.TEMPORAL
            && StoredProblems.isStorable(question.automaton().problem())
            && (model != null || question.kernel().simulator().isEmpty())
        ? Optional.of(
            new Explainer(
                question.automaton().problem(),
                model,
                question.coverage().get(),
                optimism,
                refuted))
        : Optional.empty();
  }

  public static Explainer read(Decoder in, PlugIns custom) {
    return new Explainer(
        StoredProblems.read(in),
        in.flag() ? StoredForms.readSystem(in, custom) : null,
        Coverage.read(in),
        in.number(),
        in.flag());
  }

  public void write(Encoder out) {
    StoredProblems.write(problem, out);
    out.flag(model != null);
    if (model != null) {
      model.write(out);
    }
    coverage.write(out);
    out.number(optimism).flag(refuted);
  }

  /** For one reading and its memory. */
  public Chances at(Plan plan, int asked, Matrix reading, Matrix carried) {
    int step = plan.horizon() == Plan.ENDLESS ? 0 : asked;
    Matrix state = plan.states(step, reading, carried);
    Plan policy = plan.onStates(state.cols);
    double mode = Automaton.of(problem).start(step, state)[0];
    if (mode != Automaton.OPEN) {
      return new Chances(mode, 0);
    }
    Chances raw =
        model == null
            ? stored(policy, step, state)
            : simulated(model, policy, step, StartSet.at(state));
    return new Chances(
        Optimism.remove(new double[] {raw.success}, optimism)[0], refuted ? 1 : raw.exposure);
  }

  private Chances stored(Plan policy, int step, Matrix state) {
    Matrix input = Matrix.of(policy.inputs(step, state));
    return new Chances(
        Vectors.clamp(
            ((GreedyDecider) policy.decider()).values().get(step).at(state, input)[0], 0, 1),
        uncovered(state, input)[0]);
  }

  private Chances simulated(StochasticSystem system, Plan policy, int step, StartSet start) {
    int few = RUNS / 8;
    Rollouts rollouts = new Rollouts(system, Automaton.of(problem), policy, 0, "explaining");
    return new Chances(
        (double) rollouts.successes(start, step, RUNS)[0] / RUNS,
        (double)
                rollouts
                    .encounters(
                        start, step, few, runs -> uncovered(runs.readings(), runs.inputs()))[0]
            / few);
  }

  private double[] uncovered(Matrix states, Matrix inputs) {
    Matrix queries = states.beside(inputs);
    return Vectors.of(queries.rows, i -> coverage.covers(queries.point(i)) ? 0 : 1);
  }
}
