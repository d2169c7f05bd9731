package org.kreach.control;

import java.util.List;
import java.util.Optional;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Embedding;

/**
 * How an {@link Exploration} went.
 *
 * @param embedding of all the samples
 * @param solution on that
 * @param samples every step that was taken, after any that were given
 * @param settled whether it stopped because more steps would not change the answer
 */
public record LearningCurve(
    Embedding embedding,
    Solution solution,
    Transitions samples,
    List<Round> rounds,
    boolean settled) {
  /**
   * A fit, a policy, and a few episodes of it.
   *
   * @param steps spent before the fit
   * @param claimed the probability by that fit, averaged over the starts
   * @param episodes run under that policy, whose outcome is known
   */
  public record Round(int steps, double claimed, int episodes, int successes) {}

  public LearningCurve {
    rounds = List.copyOf(rounds);
  }

  /** A warning unless the answer was settled. */
  public List<Diagnostic> diagnostics() {
    Optional<Round> last =
        rounds.stream().filter(round -> round.episodes > 0).reduce((earlier, later) -> later);
    return settled
        ? List.of()
        : List.of(
            Code.EXPLORATION_UNSETTLED.of(
                "The steps ran out before the answer was settled."
                    + last.map(
                            round ->
                                Text.format(
                                    " The last policy that was tried had a claim of %.2f, and"
                                        + " succeeded in %d of %d episodes.",
                                    round.claimed, round.successes, round.episodes))
                        .orElse(""),
                "Raise count, or validate the policy."));
  }
}
