package org.kreach.control;

import org.kreach.control.internal.question.Frame;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.TimedSystem;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;

/**
 * For systems that change with time. Give the samples their steps with {@link
 * Transitions#withClock}, and a simulator its clock with {@link #system}. Sets, starts and policies
 * then do without the time. A bare start is at time 0, and a history at its own {@link History#at
 * time}.
 */
public final class Clock {
  private Clock() {}

  /** A simulator whose last state counts the steps, as one whose state does without that. */
  public static StochasticSystem system(StochasticSystem counting) {
    Require.atLeast("the number of states with the clock", counting.stateDimension(), 2);
    return new TimedSystem(counting);
  }

  /**
   * The samples, with the step as an ordinary last coordinate.
   *
   * @deprecated use {@link Transitions#withClock}, which needs none of the other conversions
   */
  @Deprecated
  public static Transitions samples(Transitions samples, double[] steps) {
    Transitions timed = samples.withClock(steps);
    return Transitions.withFailures(timed.states(), timed.inputs(), timed.next())
        .withEpisodeStarts(timed.episodeStarts())
        .withPeriods(Episodes.periods(timed).periods());
  }

  /**
   * The problem for such samples, whose sets have so many coordinates without the step.
   *
   * @deprecated use {@link Transitions#withClock}
   */
  @Deprecated
  public static ReachProblem problem(ReachProblem problem, int stateDimension) {
    return Frame.clocked(stateDimension).problem(problem);
  }

  /**
   * The starts for such samples.
   *
   * @deprecated use {@link Transitions#withClock}
   */
  @Deprecated
  public static Starts starts(Starts starts) {
    int inputs =
        starts.histories().stream()
            .mapToInt(history -> history.inputs().dimension())
            .max()
            .orElse(0);
    return new Starts(Frame.clocked(starts.points().dimension()).starts(starts.set(), 0, inputs));
  }

  /**
   * A policy that knows nothing of the clock, for states that have it.
   *
   * @deprecated use {@link Transitions#withClock}
   */
  @Deprecated
  public static Policy policy(Policy policy) {
    return MaximalPolicy.onStates(policy, Frame.clocked(0));
  }

  /**
   * A policy that was found on such samples, for states without the step.
   *
   * @deprecated use {@link Transitions#withClock}
   */
  @Deprecated
  public static MaximalPolicy hidden(MaximalPolicy policy) {
    return policy.keepingTime();
  }
}
