package org.kreach.experiments.report.figures;

import java.util.List;
import java.util.Map;
import org.kreach.control.Backtest;
import org.kreach.core.internal.linear.Vectors;

/** How often the forecasts of a backtest came true. */
public record ReliabilityFigure(Backtest backtest) {
  public Map<String, Object> figure() {
    List<Backtest.Bin> bins = backtest.reliability();
    return new Chart(
            "Reliability in the backtest",
            "Held-out forecasts, in tenths. Below the diagonal they were too hopeful.",
            "forecast",
            "share that came true")
        .line(
            "backtest",
            Vectors.of(bins.size(), b -> bins.get(b).meanForecast()),
            Vectors.of(bins.size(), b -> bins.get(b).frequency()))
        .dashed("perfect", new double[] {0, 1}, new double[] {0, 1})
        .figure();
  }
}
