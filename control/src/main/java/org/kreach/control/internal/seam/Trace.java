package org.kreach.control.internal.seam;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;

/** One run, for a picture: its states up to the one that settles it. */
public record Trace(Matrix states, boolean succeeded) {
  public static Trace of(
      StochasticSystem system,
      ReachProblem problem,
      Policy policy,
      double[] start,
      RandomGenerator random) {
    Automaton automaton = new Automaton(problem);
    List<Matrix> states = new ArrayList<>(List.of(Matrix.row(start)));
    for (int step = 0; ; step++) {
      Matrix now = states.get(step);
      double mode = automaton.start(step, now).data[0];
      if (mode != Automaton.OPEN) {
        return new Trace(Matrix.stack(states), mode == Automaton.WON);
      }
      states.add(Matrix.of(system.step(now, policy.inputs(step, now), random)));
    }
  }
}
