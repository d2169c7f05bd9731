package org.kreach.control.internal.policy;

import java.util.List;
import java.util.stream.Stream;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.core.Points;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.embedding.internal.spi.PlugIns;

/** Picks the best expected value, and among equals the best expected margin. */
public record GreedyDecider(List<Expectation> values, List<Expectation> margins, Coverage coverage)
    implements Decider {
  /** Small enough that the policy's value is the maximum, to nine digits. */
  private static final double MARGIN_WEIGHT = 1e-10;

  static final String TAG = "direct";

  static GreedyDecider read(Decoder in, PlugIns kernels) {
    List<Expectation> all = StoredForms.readExpectations(in, kernels);
    return new GreedyDecider(
        all.subList(0, all.size() / 2), all.subList(all.size() / 2, all.size()), Coverage.read(in));
  }

  @Override
  public Matrix decide(int step, Matrix states, Matrix candidates) {
    int own = Math.min(step, values.size() - 1);
    Points value = values.get(own).over(states, candidates);
    Points margin = margins.get(own).over(states, candidates);
    return coverage.choose(
        states,
        candidates,
        (i, c) ->
            Vectors.clamp(value.get(i, c), 0, 1)
                + MARGIN_WEIGHT * Vectors.clamp(margin.get(i, c), -20, 20));
  }

  @Override
  public double cost() {
    return 20_000;
  }

  @Override
  public Decider firstSteps(int steps) {
    return new GreedyDecider(values.subList(0, steps), margins.subList(0, steps), coverage);
  }

  @Override
  public int batch() {
    return 512;
  }

  @Override
  public boolean isWritable() {
    return StoredForms.isStorable(values.get(0));
  }

  @Override
  public void write(Encoder out) {
    StoredForms.writeExpectations(
        Stream.concat(values.stream(), margins.stream()).toList(), out.text(TAG));
    coverage.write(out);
  }
}
