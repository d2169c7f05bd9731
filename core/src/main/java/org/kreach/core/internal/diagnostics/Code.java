package org.kreach.core.internal.diagnostics;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.text.Text;

/** Every kind of {@link Diagnostic}. Programs rely on the codes, so none is ever renamed. */
public enum Code {
  // The experiment.
  UNUSED_KEY,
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
  UNMARKED_RESETS,
  INPUT_TIMING,
  FEEDBACK_ONLY,
  DRIFTING_INPUT,
  // The fit.
  DIVERGED,
  FEW_SAMPLES,
  FEW_SITES,
  DUPLICATE_ROWS,
  CORRELATED_ERRORS,
  UNDECLARED_CYCLE,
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
  MODELS_DISAGREE,
  UNSEEN_TAIL,
  OPTIMISTIC_FAILURE,
  EXPLORATION_UNSETTLED,
  LIMIT_AT_WALL,
  SEARCH_FAILED,
  NOT_CONVERGED,
  SAFETY_FOR_EVER,
  PROBABILITY_OUT_OF_REACH,
  COST_NOT_LOWERED,
  FEW_ROLLOUTS,
  CANDIDATES_OUT_OF_RANGE,
  INTERVALS_MISS_BIAS,
  SIMULATION_DISAGREES,
  EPISODES_CUT_SHORT,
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

  /**
   * An {@link #UNDECLARED_CYCLE} of so many steps, which are all that an estimator knows of time.
   */
  public static Diagnostic cycle(double steps) {
    return UNDECLARED_CYCLE.of(
        "Held-out errors repeat about every "
            + rounded(steps)
            + " steps, as if the system followed a clock. Forecasts that lack its phase may be far"
            + " off.",
        cycleRemedy(steps));
  }

  /**
   * The same diagnostic, with the period in a {@link #cycle}'s remedy converted from steps to the
   * log's unit of time, in which one step lasts {@code step}.
   */
  public static Diagnostic timed(Diagnostic found, double step) {
    Matcher period = Pattern.compile("cycles: \\[([\\d.E]+)]").matcher(found.remedy());
    return found.code().equals(UNDECLARED_CYCLE.id()) && period.find()
        ? UNDECLARED_CYCLE.of(
            found.message(), cycleRemedy(step * Double.parseDouble(period.group(1))))
        : found;
  }

  private static String cycleRemedy(double period) {
    return "If so, declare it, as in 'cycles: ["
        + rounded(period)
        + "]', with its exact length if that is known.";
  }

  private static String rounded(double value) {
    return Text.exact(Double.parseDouble(Text.number(value, 6)));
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
