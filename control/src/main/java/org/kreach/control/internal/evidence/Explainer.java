package org.kreach.control.internal.evidence;

import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.plan.Optimism;
import org.kreach.control.internal.policy.Decider;
import org.kreach.control.internal.policy.GreedyDecider;
import org.kreach.control.internal.policy.ModalDecider;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.problems.StoredProblems;
import org.kreach.core.internal.random.Streams;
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
    Automaton automaton,
    @Nullable StoredSystem model,
    Coverage coverage,
    double optimism,
    boolean refuted) {
  /** The standard error of a probability is then 0.011 at most. */
  private static final int RUNS = 2048;

  /** The chance of success, and of meeting a state and input that the samples do not cover. */
  public record Chances(double success, double exposure) {}

  /** Empty if a set or the estimator is a plug-in's, and so cannot be stored. */
  public static Optional<Explainer> of(Question asked, double optimism, boolean refuted) {
    Question question =
        asked
            .kernel()
            .hiddenState()
            .map(hidden -> asked.observed(hidden, asked.starts()))
            .orElse(asked);
    StoredSystem model = question.kernel().stored().orElse(null);
    return StoredProblems.isStorable(question.automaton().problem())
            && (model != null || question.kernel().simulator().isEmpty())
        ? Optional.of(
            new Explainer(
                question.automaton(), model, question.coverage().get(), optimism, refuted))
        : Optional.empty();
  }

  public static Explainer read(Decoder in, PlugIns custom) {
    return new Explainer(
        Automaton.of(StoredProblems.read(in)),
        in.flag() ? StoredForms.readSystem(in, custom) : null,
        Coverage.read(in),
        in.number(),
        in.flag());
  }

  public void write(Encoder out) {
    StoredProblems.write(automaton.problem(), out);
    out.flag(model != null);
    if (model != null) {
      model.write(out);
    }
    coverage.write(out);
    out.number(optimism).flag(refuted);
  }

  /** For one reading, and what the policy carries beside it. */
  public Chances at(Plan plan, int asked, Matrix reading, Matrix carried) {

    int step = plan.horizon() == Plan.ENDLESS ? 0 : asked;
    Matrix all = plan.states(reading, carried);
    Matrix state = all.leading(all.cols - (plan.modes().isPresent() ? 1 : 0));
    Matrix modes = all.columns(IntStream.range(state.cols, all.cols).toArray());
    double mode = modes.cols > 0 ? modes.data[0] : automaton.start(step, state)[0];
    if (!Automaton.isOpen(mode)) {
      return new Chances(mode, 0);
    }
    Plan policy = plan.onStates(state.cols);
    Chances raw;
    if (model == null) {
      Matrix input = policy.inputs(step, state, modes);
      Decider decider =
          policy.decider() instanceof ModalDecider modal
              ? modal.deciders().get(Automaton.index(mode))
              : policy.decider();
      raw =
          new Chances(
              Vectors.clamp(((GreedyDecider) decider).values().get(step).at(state, input)[0], 0, 1),
              uncovered(state, input)[0]);
    } else {
      raw =
          simulated(
              new Runs.Loop(model, new Ahead(policy, asked - step), automaton),
              step,
              state,
              mode,
              modes);
    }
    return new Chances(
        Optimism.remove(new double[] {raw.success}, optimism)[0], refuted ? 1 : raw.exposure);
  }

  /** With no deadline the problem begins anew at each step, but the policy's steps go on. */
  private record Ahead(Plan plan, int by) implements CarryingPolicy {
    @Override
    public Carry carry() {
      return plan.carry();
    }

    @Override
    public Matrix inputs(int step, Matrix readings, Matrix carried) {
      return plan.inputs((int) Math.min(Plan.ENDLESS - 1, (long) step + by), readings, carried);
    }
  }

  private Chances simulated(Runs.Loop loop, int step, Matrix state, double mode, Matrix carried) {
    double[] outcomes = new double[RUNS];
    double[] exposed = new double[RUNS / 8];
    Runs runs =
        loop.from(state.repeatAll(RUNS), step, Streams.of(0, "explaining", 0))
            .resuming(Vectors.filled(RUNS, mode), carried.repeatAll(RUNS));
    while (runs.keepOpen()) {
      int[] watched =
          Vectors.where(
              runs.count(),
              i -> runs.numbers()[i] < exposed.length && exposed[runs.numbers()[i]] == 0);
      double[] far = uncovered(runs.readings().keep(watched), runs.inputs().keep(watched));
      IntStream.range(0, far.length).forEach(i -> exposed[runs.numbers()[watched[i]]] = far[i]);
      runs.advance();
      IntStream.range(0, runs.count()).forEach(i -> outcomes[runs.numbers()[i]] = runs.modes()[i]);
    }
    return new Chances(Vectors.mean(outcomes), Vectors.mean(exposed));
  }

  private double[] uncovered(Matrix states, Matrix inputs) {
    Matrix queries = states.beside(inputs);
    return Vectors.of(queries.rows, i -> coverage.covers(queries.point(i)) ? 0 : 1);
  }
}
