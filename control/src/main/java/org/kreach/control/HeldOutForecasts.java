package org.kreach.control;

import java.util.List;
import org.kreach.core.Points;

/**
 * Forecasts of samples by fits that had not seen them. Every point has the coordinates asked for.
 *
 * @param errors of one step, in stretches of consecutive rows
 * @param windows a few forecasts of many steps; none unless the samples are trajectories
 */
public record HeldOutForecasts(List<Points> errors, List<Window> windows) {
  /**
   * A point for each step from 0: what was logged, and the forecast's quantiles at 5%, 50% and 95%.
   */
  public record Window(Points logged, Points low, Points median, Points high) {}
}
