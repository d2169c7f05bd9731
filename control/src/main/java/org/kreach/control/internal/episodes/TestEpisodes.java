package org.kreach.control.internal.episodes;

import java.util.List;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.periods.Periods;

/**
 * Independent episodes under a policy, each until its outcome is settled.
 *
 * @param starts the first reading of each
 * @param outcomes the problem's last mode in each, which is open if the system ended it before that
 */
public record TestEpisodes(Matrix starts, double[] outcomes) {
  /** So many are held in memory at once. */
  private static final int AT_ONCE = 1024;

  public static TestEpisodes run(
      EpisodicSystem system,
      ReachProblem problem,
      Policy policy,
      int count,
      long seed,
      String purpose) {
    Checks.problem(problem, system.stateDimension());
    Automaton automaton = Automaton.of(Periods.centred(system.periods()).wrap(problem));
    Matrix starts = new Matrix(count, system.stateDimension());
    double[] outcomes = new double[count];
    for (int done = 0; done < count; done += AT_ONCE) {
      List<Recording> some =
          EpisodeRunner.of(system)
              .run(
                  Pilot.of(policy, automaton),
                  IntStream.range(done, Math.min(count, done + AT_ONCE))
                      .mapToObj(
                          i -> Order.of(seed, purpose, i, automaton.horizon(), new Matrix(0, 0)))
                      .toList());
      starts.put(done, Recording.firsts(some));
      for (int i = 0; i < some.size(); i++) {
        Recording episode = some.get(i);
        // With no deadline, the automaton gives a run up as lost at its last step.
        boolean givenUp = !automaton.hasDeadline() && episode.steps() == automaton.horizon();
        double outcome = episode.outcome(automaton);
        outcomes[done + i] = givenUp && outcome != Automaton.WON ? Automaton.OPEN : outcome;
      }
    }
    return new TestEpisodes(starts, outcomes);
  }

  public boolean won(int episode) {
    return outcomes[episode] == Automaton.WON;
  }

  public int successes() {
    return Vectors.where(outcomes.length, this::won).length;
  }

  public int unsettled() {
    return Vectors.where(outcomes.length, i -> Automaton.isOpen(outcomes[i])).length;
  }
}
