package org.kreach.control.internal.policy;

import java.util.Arrays;
import java.util.List;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * A decider for each mode of an automaton. The mode is a state's last column, and a settled one
 * counts as the first.
 */
public record ModalDecider(List<Decider> deciders) implements Decider {
  static final String TAG = "modal";

  /** The one itself, if there is only one. */
  public static Decider of(List<? extends Decider> deciders) {
    return deciders.size() == 1 ? deciders.get(0) : new ModalDecider(List.copyOf(deciders));
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    Matrix inputs = new Matrix(states.rows, candidates.cols);
    Matrix own = states.columns(Vectors.range(states.cols - 1));
    int[] modes = new int[states.rows];
    Arrays.setAll(modes, i -> Math.max(0, Automaton.index(states.get(i, own.cols))));
    for (int mode : Arrays.stream(modes).distinct().toArray()) {
      int[] rows = Vectors.where(modes.length, i -> modes[i] == mode);
      Matrix chosen = deciders.get(mode).decide(step, own.keep(rows), candidates);
      Vectors.addScaled(inputs.data, 1, chosen.scatter(rows, states.rows).data);
    }
    return inputs;
  }

  @Override
  public double cost() {
    return 70 + deciders.get(0).cost();
  }

  @Override
  public Decider firstSteps(int steps) {
    return new ModalDecider(deciders.stream().map(decider -> decider.firstSteps(steps)).toList());
  }

  @Override
  public int batch() {
    return deciders.get(0).batch();
  }

  @Override
  public boolean isWritable() {
    return deciders.get(0).isWritable();
  }

  @Override
  public void write(Encoder out) {
    out.text(TAG).list(deciders, decider -> decider.write(out));
  }
}
