package org.kreach.embedding;

import java.util.List;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.text.Require;
import org.kreach.embedding.internal.diagnosis.LogFaults;

/**
 * Looks in recorded transitions for faults that no estimator can mend: an undeclared wrap, an angle
 * averaged across its seam, inputs that are logged beside their result, moved only by feedback or
 * only drifted, unmarked resets, lost failures, error codes, and repeated, interpolated or frozen
 * values.
 */
public final class LogCheck {
  private LogCheck() {}

  /** Each fault comes with the first row that shows it. The names are for the messages. */
  public static List<Diagnostic> examine(
      Transitions log, List<String> stateNames, List<String> inputNames) {
    Require.size("the list of state names", stateNames.size(), log.stateDimension());
    Require.size("the list of input names", inputNames.size(), log.inputDimension());
    return List.copyOf(LogFaults.find(log, stateNames, inputNames));
  }
}
