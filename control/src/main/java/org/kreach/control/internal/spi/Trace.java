package org.kreach.control.internal.spi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.kreach.control.Controller;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.Starts;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.TimedSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.periods.Periods;
import org.kreach.embedding.Embedding;

/**
 * One run, for a picture: its readings up to the one that settles it, or up to a failed step.
 *
 * @param fitted the same, with any coordinates that follow from the time
 */
public record Trace(Matrix states, List<double[]> inputs, boolean succeeded, Matrix fitted) {
  /** For each run, the steps at which no sample comes near its state and input. */
  public static List<int[]> beyond(Transitions samples, List<Trace> runs) {
    Coverage coverage = Coverage.of(samples);
    Periods periods = Episodes.periods(samples);
    return runs.stream()
        .map(
            run ->
                Vectors.where(
                    run.inputs.size(),
                    k ->
                        !coverage.covers(
                            Vectors.concat(
                                periods.wrap(run.fitted.slice(k, k + 1)).data,
                                Arrays.copyOf(run.inputs.get(k), samples.inputDimension())))))
        .toList();
  }

  /** From one of the starts. */
  public static Trace of(
      StochasticSystem system,
      ReachProblem problem,
      Policy policy,
      Starts starts,
      int start,
      RandomGenerator random) {
    StartSet given = Preflight.set(starts).some(new int[] {start});
    Frame frame =
        system instanceof Embedding model
            ? Frame.of(model.samples())
            : Frame.plain(system.stateDimension());
    StartSet set = frame.starts(given, 0, system.inputDimension());
    boolean timed = policy instanceof MaximalPolicy maximal && maximal.dependsOnTime();
    Runs run =
        new Runs.Loop(
                system,
                timed ? once(policy, set) : frame.policy(once(policy, given)),
                Automaton.of(frame.problem(problem)))
            .from(set, new int[1], 0, random);
    Supplier<Matrix> seen =
        () ->
            system instanceof TimedSystem ? run.readings().beside(run.ofSystem()) : run.readings();
    List<Matrix> states = new ArrayList<>(List.of(seen.get()));
    List<double[]> inputs = new ArrayList<>();
    while (Automaton.isOpen(run.modes()[0])) {
      inputs.add(run.inputs().data);
      run.advance();
      states.add(seen.get().slice(0, run.readings().isFinite(0) ? 1 : 0));
    }
    return new Trace(
        Matrix.stack(states).leading(frame.readings()),
        inputs,
        run.modes()[0] == Automaton.WON,
        Matrix.stack(states));
  }

  /** The policy for a single run, with any memory that it has. */
  private static Policy once(Policy policy, StartSet start) {
    if (!(policy instanceof MaximalPolicy maximal)) {
      return policy;
    }
    Controller controller = maximal.controller();
    AtomicBoolean bare = new AtomicBoolean(start.histories().isEmpty());
    return (step, reading) ->
        !bare.getAndSet(true)
            ? controller.input(step, start.histories().get(0))
            : controller.input(step, reading);
  }
}
