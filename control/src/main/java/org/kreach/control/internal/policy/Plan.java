package org.kreach.control.internal.policy;

import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.PlannedPolicy;
import org.kreach.core.Points;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Carry;
import org.kreach.core.internal.carry.ViewedCarry;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.problems.StoredProblems;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.embedding.internal.spi.Observer;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * A policy that a planner found.
 *
 * @param stateDimension of the readings
 * @param observer turns readings and their memory into the decider's states; null if it needs none
 * @param clocked whether the last coordinate is the step, which callers leave out
 */
public record Plan(
    Matrix candidates,
    int stateDimension,
    int horizon,
    Decider decider,
    Periods periods,
    @Nullable Observer observer,
    boolean clocked)
    implements PlannedPolicy {
  /** The horizon of a policy that ignores the step. */
  public static final int ENDLESS = Integer.MAX_VALUE;

  public Plan(
      Matrix candidates,
      int stateDimension,
      int horizon,
      Decider decider,
      Periods periods,
      @Nullable Observer observer) {
    this(candidates, stateDimension, horizon, decider, periods, observer, false);
  }

  public static Plan read(Decoder in, int version, IntFunction<PlugIns> plugIns) {
    Matrix candidates = in.matrix();
    int states = in.count();
    PlugIns custom = plugIns.apply(states + candidates.cols);
    return new Plan(
        candidates,
        states,
        in.integer(),
        Decider.read(in, custom),
        version == 1 ? Periods.none(states) : Periods.read(in),
        version == 1 ? null : observer(in, custom),
        version > 1 && in.flag());
  }

  private static @Nullable Observer observer(Decoder in, PlugIns custom) {
    Observer memory = in.flag() ? StoredForms.readObserver(in, custom) : null;
    return in.flag() ? new ModeObserver(Automaton.of(StoredProblems.read(in)), memory) : memory;
  }

  public static Plan of(Question question, Matrix candidates, Decider decider) {
    Transitions samples = question.samples();
    return new Plan(
        candidates,
        samples.stateDimension(),
        question.automaton().hasDeadline() ? question.horizon() : ENDLESS,
        decider,
        Episodes.periods(samples),
        decider instanceof ModalDecider ? new ModeObserver(question.automaton(), null) : null);
  }

  /**
   * The same policy for callers who give the step, and not the clock that is its last coordinate.
   */
  public Plan hidingClock() {
    return new Plan(candidates, stateDimension, horizon, decider, periods, observer, true);
  }

  /** The size of the states that callers give. */
  public int givenDimension() {
    return clocked ? stateDimension - 1 : stateDimension;
  }

  private Matrix withClock(int step, Matrix given) {
    return clocked ? given.beside(Matrix.column(Vectors.filled(given.rows, step))) : given;
  }

  /** False for a plug-in's embedding, or for a formula over a plug-in's sets. */
  public boolean isWritable() {
    return decider.isWritable()
        && (!(observer instanceof ModeObserver modes)
            || StoredProblems.isStorable(modes.automaton().problem()));
  }

  /** This plan for an observer's states, as a policy on the readings of these samples. */
  public Plan behind(Observer estimates, Transitions samples) {
    return new Plan(
        candidates,
        samples.stateDimension(),
        horizon,
        decider,
        Episodes.periods(samples),
        observer instanceof ModeObserver modes
            ? new ModeObserver(modes.automaton(), estimates)
            : estimates);
  }

  /** The decider's states for readings and their memory. */
  public Matrix states(int step, Matrix given, Matrix carried) {
    Matrix readings = withClock(step, given);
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
    Observer modes = observer instanceof ModeObserver ? observer : null;
    for (Observer part :
        Arrays.asList(observer instanceof ModeObserver outer ? outer.inner() : observer, modes)) {
      out.flag(part != null);
      if (part != null) {
        part.write(out);
      }
    }
    out.flag(clocked);
  }

  @Override
  public double cost() {
    return decider.cost() + (observer == null ? 0 : 100);
  }

  @Override
  public boolean remembersOnly(Automaton automaton) {
    return new ModeObserver(automaton, null).equals(observer);
  }

  @Override
  public Carry carry() {
    return observer == null
        ? Carry.NONE
        : clocked ? ViewedCarry.of(observer.carry(), this::withClock) : observer.carry();
  }

  /** Refuses readings that it cannot decide for. */
  public void requireFits(int step, Points readings) {
    Require.that(
        step >= 0 && step < horizon,
        "the policy covers steps 0 to %d, not step %d",
        horizon - 1,
        step);
    Require.size("a state", readings.dimension(), givenDimension());
    Matrix.of(readings).requireFinite("states");
  }

  @Override
  public Points inputs(int step, Points states) {
    Require.size("a state", states.dimension(), givenDimension());
    return PlannedPolicy.super.inputs(step, states);
  }

  @Override
  public Matrix inputs(int step, Matrix readings, Matrix carried) {
    requireFits(step, readings);
    Matrix all = states(step, readings, carried);
    if (all.rows > 0 && all.rows <= decider.batch()) {
      return decider.decide(step, all, candidates);
    }
    Matrix inputs = new Matrix(all.rows, candidates.cols);
    Parallel.tiles(
        all.rows,
        decider.batch(),
        (from, to) -> inputs.put(from, decider.decide(step, all.slice(from, to), candidates)));
    return inputs;
  }
}
