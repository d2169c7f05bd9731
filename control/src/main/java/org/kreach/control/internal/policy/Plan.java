package org.kreach.control.internal.policy;

import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.CostedPolicy;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.internal.seam.Observer;
import org.kreach.embedding.internal.services.StoredForms;

/**
 * A policy that a planner found.
 *
 * @param stateDimension of the readings
 * @param observer turns readings and their memory into the decider's states; null if it needs none
 */
public record Plan(
    Matrix candidates,
    int stateDimension,
    int horizon,
    Decider decider,
    Periods periods,
    @Nullable Observer observer)
    implements CostedPolicy, CarryingPolicy {
  public static Plan read(Decoder in, int version, BiFunction<String, Integer, Kernel> kernels) {
    Matrix candidates = in.matrix();
    int states = in.count();
    Function<String, Kernel> custom = name -> kernels.apply(name, states + candidates.cols);
    return new Plan(
        candidates,
        states,
        in.integer(),
        Decider.read(in, custom),
        version == 1 ? Periods.none(states) : Periods.read(in),
        version > 1 && in.flag() ? StoredForms.readObserver(in, custom) : null);
  }

  public static Plan of(Question question, Matrix candidates, Decider decider) {
    Transitions samples = question.embedding().samples();
    return new Plan(
        candidates,
        samples.stateDimension(),
        question.problem().horizon(),
        decider,
        Episodes.periods(samples),
        null);
  }

  /** This plan for an observer's states, as a policy on the readings of these samples. */
  public Plan behind(Observer estimates, Transitions samples) {
    return new Plan(
        candidates,
        samples.stateDimension(),
        horizon,
        decider,
        Episodes.periods(samples),
        estimates);
  }

  /** The decider's states for readings and their memory. */
  public Matrix states(Matrix readings, Matrix carried) {
    return observer == null
        ? periods.wrap(readings)
        : observer.states(periods.wrap(readings), carried);
  }

  /** The policy on the decider's own states, of which there are so many. */
  public Plan onStates(int dimension) {
    return new Plan(candidates, dimension, horizon, decider, Periods.none(dimension), null);
  }

  public void write(Encoder out) {
    decider.write(out.matrix(candidates).integer(stateDimension).integer(horizon));
    periods.write(out);
    out.flag(observer != null);
    if (observer != null) {
      observer.write(out);
    }
  }

  @Override
  public double cost() {
    return decider.cost() + (observer == null ? 0 : 100);
  }

  @Override
  public Carry carry() {
    return observer == null ? Carry.NONE : observer.carry();
  }

  /** Refuses readings that it cannot decide for. */
  public void requireFits(int step, Points readings) {
    Require.that(
        step >= 0 && step < horizon,
        "the policy covers steps 0 to %d, not step %d",
        horizon - 1,
        step);
    Require.size("a state", readings.dimension(), stateDimension);
    Matrix.of(readings).requireFinite("states");
  }

  @Override
  public Points inputs(int step, Points states) {
    Require.size("a state", states.dimension(), stateDimension);
    return CarryingPolicy.super.inputs(step, states);
  }

  @Override
  public Matrix inputs(int step, Matrix readings, Matrix carried) {
    requireFits(step, readings);
    Matrix all = states(readings, carried);
    Matrix inputs = new Matrix(all.rows, candidates.cols);
    Parallel.tiles(
        all.rows,
        decider.batch(),
        (from, to) -> inputs.put(from, decider.decide(step, all.slice(from, to), candidates)));
    return inputs;
  }
}
