package org.kreach.control.internal.policy;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.solve.PlannedPolicy;
import org.kreach.core.Points;
import org.kreach.core.internal.carry.Chain;
import org.kreach.core.internal.carry.Observer;
import org.kreach.core.internal.carry.Timekeeper;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.periods.Periods;
import org.kreach.core.internal.problems.StoredProblems;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * A policy that a planner found.
 *
 * @param periods of the readings
 * @param observers turn readings into the decider's states: the time, a memory and a formula's
 *     mode, in that order, as far as it needs them
 */
public record Plan(
    Matrix candidates, int horizon, Decider decider, Periods periods, List<Observer> observers)
    implements PlannedPolicy {

  /** The horizon of a policy for a problem with no deadline. */
  public static final int ENDLESS = Integer.MAX_VALUE;

  public static Plan of(Question question, Matrix candidates, Decider decider) {
    Automaton automaton = question.automaton();
    return new Plan(
        candidates,
        automaton.hasDeadline() ? automaton.horizon() : ENDLESS,
        decider,
        Episodes.periods(question.samples()),
        decider instanceof ModalDecider ? List.of(new ModeObserver(automaton)) : List.of());
  }

  /** The plug-ins are asked for by the number of columns that were fitted. */
  public static Plan read(Decoder in, int version, IntFunction<PlugIns> plugIns) {
    Matrix candidates = in.matrix();
    int states = in.count();
    PlugIns custom = plugIns.apply(states + candidates.cols);
    int horizon = in.integer();
    Decider decider = Decider.read(in, custom);
    if (version == 1) {
      return new Plan(candidates, horizon, decider, Periods.none(states), List.of());
    }
    Periods periods = Periods.read(in);
    if (version > 2) {
      return new Plan(
          candidates, horizon, decider, periods, in.list(() -> observer(in.text(), in, custom)));
    }
    List<Observer> observers = new ArrayList<>();
    for (String tag : List.of(StoredForms.MEMORY, ModeObserver.TAG)) {
      if (in.flag()) {
        observers.add(observer(tag, in, custom));
      }
    }
    Plan plan = new Plan(candidates, horizon, decider, periods, observers);
    return in.flag() ? plan.behind(Timekeeper.CLOCK, periods.resized(states - 1)) : plan;
  }

  private static Observer observer(String tag, Decoder in, PlugIns custom) {
    return switch (tag) {
      case Timekeeper.TAG -> Timekeeper.read(in);
      case StoredForms.MEMORY -> StoredForms.readObserver(in, custom);
      case ModeObserver.TAG -> ModeObserver.read(in);
      default -> throw new IllegalStateException("unknown kind of observer");
    };
  }

  public void write(Encoder out) {
    decider.write(out.matrix(candidates).integer(untimed().stateDimension()).integer(horizon));
    periods.write(out);
    out.list(observers, observer -> observer.write(out));
  }

  /** False for a plug-in's embedding, or for a formula over a plug-in's sets. */
  public boolean isWritable() {
    return decider.isWritable()
        && modes().stream()
            .allMatch(modes -> StoredProblems.isStorable(modes.automaton().problem()));
  }

  /** The size of the readings. */
  public int stateDimension() {
    return periods.periods().length;
  }

  /** This plan for an observer's states, as a policy on readings with these periods. */
  public Plan behind(Observer observer, Periods ofReadings) {
    return new Plan(
        candidates,
        horizon,
        decider,
        ofReadings,
        Stream.concat(Stream.of(observer), observers.stream()).toList());
  }

  /** What gives the time, if the policy depends on it. */
  public Optional<Timekeeper> time() {
    return !observers.isEmpty() && observers.get(0) instanceof Timekeeper time
        ? Optional.of(time)
        : Optional.empty();
  }

  /** The policy on states that end in the time's coordinates, if it depends on the time. */
  public Plan untimed() {
    return time()
        .map(
            time ->
                new Plan(
                    candidates,
                    horizon,
                    decider,
                    periods.resized(stateDimension() + time.coordinates()),
                    observers.subList(1, observers.size())))
        .orElse(this);
  }

  /** Itself, or {@link #untimed} for states that are longer than its readings. */
  public Plan taking(int dimension) {
    return dimension > stateDimension() ? untimed() : this;
  }

  /** What follows a formula's mode, if anything does. */
  public Optional<ModeObserver> modes() {
    return observers.stream()
        .filter(ModeObserver.class::isInstance)
        .map(ModeObserver.class::cast)
        .findAny();
  }

  /** The policy on the states that the sets apply to, of which there are so many. */
  public Plan onStates(int dimension) {
    return new Plan(
        candidates,
        horizon,
        decider,
        Periods.none(dimension),
        List.copyOf(modes().stream().toList()));
  }

  /** The decider's states for readings and what is carried beside them. */
  public Matrix states(Matrix readings, Matrix carried) {
    return carry().states(periods.wrap(readings), carried);
  }

  @Override
  public Chain carry() {
    return new Chain(observers);
  }

  @Override
  public double cost() {
    return decider.cost() + 100 * observers.size();
  }

  @Override
  public boolean remembersOnly(Automaton automaton) {
    return observers.equals(List.of(new ModeObserver(automaton)));
  }

  /** Refuses readings that it cannot decide for. */
  public void requireFits(int step, Points readings) {
    Require.that(
        step >= 0 && step < horizon,
        "the policy covers steps 0 to %d, not step %d",
        horizon - 1,
        step);
    Require.size("a state", readings.dimension(), stateDimension());
    Matrix.of(readings).requireFinite("states");
  }

  @Override
  public Points inputs(int step, Points states) {
    requireFits(step, states);
    return PlannedPolicy.super.inputs(step, states);
  }

  @Override
  public Matrix inputs(int step, Matrix readings, Matrix carried) {
    requireFits(step, readings);
    Matrix all = states(readings, carried);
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
