package org.kreach.core.internal.diagnostics;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.text.Text;

/** Every kind of {@link Diagnostic}. Programs rely on the codes, so none is ever renamed. */
public enum Code {
  // The files.
  COLUMNS_BY_POSITION,
  DROPPED_ROWS,
  RESUMED_EPISODE,
  TIME_JUMP,
  UNEVEN_TIME,
  SILENT_COLUMN,
  LAYOUT_GUESSED,
  DATA_CHANGED,
  STRIDE_HIDES_INPUTS,
  // The log.
  UNNAMED_EPISODE,
  UNNAMED_TIME,
  UNDECLARED_WRAP,
  ERROR_CODES,
  REPEATED_VALUES,
  INTERPOLATED_VALUES,
  FROZEN_VALUES,
  LOST_FAILURES,
  INPUT_TIMING,
  FEEDBACK_ONLY,
  // The fit.
  DIVERGED,
  FEW_SAMPLES,
  FEW_SITES,
  DUPLICATE_ROWS,
  CORRELATED_ERRORS,
  BLURRED_JUMP,
  GROSS_ERRORS,
  WIDE_SYSTEM,
  DIRECT_BIAS,
  REGULARIZATION_RAISED,
  ESTIMATOR,
  FMU_REMEMBERS,
  // The answer.
  FORECASTS_REFUTED,
  UNSUPPORTED,
  SEARCH_FAILED,
  NOT_CONVERGED,
  SAFETY_FOR_EVER,
  PROBABILITY_OUT_OF_REACH,
  FEW_ROLLOUTS,
  CANDIDATES_OUT_OF_RANGE,
  INTERVALS_MISS_BIAS,
  SIMULATION_DISAGREES,
  BACKTEST_ONE_OUTCOME,
  BACKTEST_NO_SKILL,
  BACKTEST_CLOSED_LOOP,
  // The output.
  POLICY_NOT_SAVED,
  STALE_FILE;

  /** The code as users see it. */
  public String id() {
    return Text.kebab(name());
  }

  public Diagnostic of(String message) {
    return of(message, "");
  }

  public Diagnostic of(String message, String remedy) {
    return new Diagnostic(id(), message, remedy, OptionalInt.empty());
  }

  /** One that a transition shows. */
  public Diagnostic at(int row, String message, String remedy) {
    return new Diagnostic(id(), message, remedy, OptionalInt.of(row));
  }

  public static List<String> texts(List<Diagnostic> diagnostics) {
    return diagnostics.stream().map(Diagnostic::text).toList();
  }

  /** The same diagnostic, with its row counted in other samples. */
  public static Diagnostic moved(Diagnostic found, IntUnaryOperator row) {
    return new Diagnostic(
        found.code(), found.message(), found.remedy(), found.row().stream().map(row).findAny());
  }
}
