package org.kreach.control.internal.plan;

import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.CarryingSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.internal.spi.HiddenState;
import org.kreach.embedding.internal.spi.Observer;

/** Plans for a system with hidden state, on the states that its observer estimates. */
final class ObservedPlanner implements Planner {
  private static final int STARTS = 1024;

  private final Transitions samples;
  private final Observer observer;
  private final Question observed;
  private final Planner planner;

  ObservedPlanner(Question question, HiddenState hidden, Function<Question, Planner> onStates) {
    samples = question.samples();
    observer = hidden.observer();
    observed = question.observed(hidden, StartSet.at(starts(question)));
    planner = onStates.apply(observed);
  }

  /** Both what the policy believes at first, and what the system may really be carrying. */
  private Matrix starts(Question question) {
    int count = question.starts().count();
    int[] owners =
        count >= STARTS
            ? Streams.subset(count, STARTS)
            : IntStream.range(0, STARTS).map(i -> i * count / STARTS).toArray();
    RandomGenerator random = Streams.of(question.seed(), "observed starts", 0);
    CarryingSystem system = CarryingSystem.of(question.kernel().simulator().orElseThrow());
    Matrix readings = question.starts().draw(owners, random);
    return Matrix.stack(
        List.of(
            observer.states(
                readings, question.starts().carried(observer.carry(), owners, readings, 0)),
            observer.states(readings, question.starts().recall(system, owners, readings, random))));
  }

  @Override
  public List<Diagnostic> diagnostics() {
    return planner.diagnostics();
  }

  @Override
  public Plan plan() {
    return planner.plan().behind(observer, samples);
  }

  @Override
  public Plan replan(Question other) {
    return planner
        .replan(observed.on(other.kernel().hiddenState().orElseThrow().observed()))
        .behind(observer, samples);
  }
}
