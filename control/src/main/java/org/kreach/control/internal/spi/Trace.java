package org.kreach.control.internal.spi;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.kreach.control.Controller;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.Starts;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.periods.Periods;
import org.kreach.embedding.Embedding;

/** One run, for a picture: its states up to the one that settles it, or up to a failed step. */
public record Trace(Matrix states, List<double[]> inputs, boolean succeeded) {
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
                                periods.wrap(Matrix.row(run.states.point(k))).data,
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
    Automaton automaton = new Automaton(problem);
    CarryingSystem plant = CarryingSystem.of(system);
    Controller controller = policy instanceof MaximalPolicy maximal ? maximal.controller() : null;
    StartSet set = Preflight.set(starts).some(new int[] {start});
    Runs run =
        Runs.begin(
            plant,
            Carry.NONE,
            system instanceof Embedding model ? set.asSeenBy(model.samples()) : set,
            new int[1],
            0,
            random);
    List<Matrix> states = new ArrayList<>(List.of(run.readings()));
    Matrix carried = run.ofSystem();
    List<double[]> inputs = new ArrayList<>();
    Matrix modes = automaton.start(0, run.readings());
    for (int step = 0; ; step++) {
      Matrix now = states.get(step);
      double mode = modes.data[0];
      if (!Automaton.isOpen(mode)) {
        return new Trace(
            Matrix.stack(states.subList(0, now.isFinite(0) ? step + 1 : step)),
            inputs,
            mode == Automaton.WON);
      }
      Matrix input =
          Matrix.row(
              controller == null
                  ? policy.input(step, now.data)
                  : step == 0 && !set.histories().isEmpty()
                      ? controller.input(0, set.histories().get(0))
                      : controller.input(step, now.data));
      inputs.add(input.data);
      states.add(plant.draw(now, carried, input, random));
      modes = automaton.update(step, modes, now, input, states.get(step + 1));
      carried = plant.carry().update(step, carried, now, input, states.get(step + 1));
    }
  }
}
