package org.kreach.control.internal.policy;

import java.util.function.BiFunction;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.CostedPolicy;
import org.kreach.core.Points;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Kernel;

/** A policy that picks among candidate inputs. */
public record Plan(Matrix candidates, int stateDimension, int horizon, Decider decider)
    implements CostedPolicy {
  public static Plan read(Decoder in, BiFunction<String, Integer, Kernel> kernels) {
    Matrix candidates = in.matrix();
    int states = in.integer();
    return new Plan(
        candidates,
        states,
        in.integer(),
        Decider.read(in, name -> kernels.apply(name, states + candidates.cols)));
  }

  @Override
  public double cost() {
    return decider.cost();
  }

  public static Plan of(Question question, Matrix candidates, Decider decider) {
    return new Plan(
        candidates,
        question.embedding().samples().stateDimension(),
        question.problem().horizon(),
        decider);
  }

  public void write(Encoder out) {
    decider.write(out.matrix(candidates).integer(stateDimension).integer(horizon));
  }

  @Override
  public double[] input(int step, double[] state) {
    return inputs(step, Matrix.row(state)).point(0);
  }

  @Override
  public Points inputs(int step, Points states) {
    Require.that(
        step >= 0 && step < horizon,
        "the policy covers steps 0 to %d, not step %d",
        horizon - 1,
        step);
    Require.size("a state", states.dimension(), stateDimension);
    Matrix all = Matrix.of(states);
    all.requireFinite("states");
    Matrix inputs = new Matrix(all.rows, candidates.cols);
    Parallel.tiles(
        all.rows,
        decider.batch(),
        (from, to) ->
            inputs.put(
                from, candidates.select(decider.choose(step, all.slice(from, to), candidates))));
    return inputs;
  }
}
