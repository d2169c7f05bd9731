package org.kreach.control.internal.rare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.solve.Runs;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** Remembers a population's ancestry, so that its failures can be traced back to the start. */
public final class Lineage implements Splitting.Watcher {
  private final List<Matrix> states = new ArrayList<>();
  private final List<Matrix> inputs = new ArrayList<>();
  private final List<int[]> ancestors = new ArrayList<>();
  private final List<Loss> losses = new ArrayList<>();

  private record Loss(int step, int run, double weight) {}

  /**
   * A run that failed. It has an input for each state but the last, which is not finite if its step
   * failed.
   */
  public record Way(Matrix states, Matrix inputs) {}

  @Override
  public void arrived(Runs runs, double[] weights) {
    states.add(runs.readings());
    Arrays.stream(Vectors.where(weights.length, i -> runs.modes()[i] == Automaton.LOST))
        .forEach(i -> losses.add(new Loss(runs.step(), i, weights[i])));
  }

  @Override
  public void leaving(Runs runs, int[] parents) {
    inputs.add(runs.inputs());
    ancestors.add(parents);
  }

  /** At most so many failures, drawn in proportion to their probability. */
  List<Way> ways(int count) {
    double total = losses.stream().mapToDouble(Loss::weight).sum();
    List<Way> ways = new ArrayList<>();
    double passed = 0.5;
    for (Loss loss : losses) {
      double before = passed;
      passed += count * loss.weight / total;
      if (Math.floor(passed) > Math.floor(before) && loss.step > 0) {
        ways.add(trace(loss));
      }
    }
    return ways;
  }

  private Way trace(Loss loss) {
    Matrix path = new Matrix(loss.step + 1, states.get(0).cols);
    Matrix applied = new Matrix(loss.step, inputs.get(0).cols);
    for (int step = loss.step, run = loss.run; step >= 0; step--) {
      path.put(step, states.get(step).slice(run, run + 1));
      if (step > 0) {
        applied.put(step - 1, inputs.get(step - 1).slice(run, run + 1));
        run = ancestors.get(step - 1)[run];
      }
    }
    return new Way(path, applied);
  }
}
