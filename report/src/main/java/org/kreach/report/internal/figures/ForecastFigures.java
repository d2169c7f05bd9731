package org.kreach.report.internal.figures;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.kreach.control.Forecast;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.report.internal.page.Chart;
import org.kreach.report.internal.page.Page;

/** Each state's forecast bands over the steps, from the first start. */
record ForecastFigures(Findings run, Forecast forecast) {
  private static final int MOST_STATES = 12;
  private static final int MOST_STEPS = 400;

  void addTo(Page page) {
    List<String> names = run.layout().stateNames();
    double[] levels = forecast.levels();
    int[] order = Vectors.order(levels);
    int[] steps =
        Arrays.stream(Streams.subset(forecast.horizon() + 1, MOST_STEPS))
            .filter(step -> !Double.isNaN(forecast.quantiles(0, step, 0)[0]))
            .toArray();
    double[] x = Arrays.stream(steps).asDoubleStream().toArray();
    for (int j = 0; j < Math.min(MOST_STATES, names.size()); j++) {
      int state = j;
      IntFunction<double[]> curve =
          level -> Vectors.of(steps.length, i -> forecast.quantiles(0, steps[i], level)[state]);
      Chart chart =
          new Chart(
              "Forecast of " + names.get(j),
              "Quantiles on the learnt model from "
                  + Text.vector(run.layout().starts().point(0))
                  + ", over all runs, settled or not.",
              "step",
              names.get(j));
      for (int low = 0, high = order.length - 1; low <= high; low++, high--) {
        if (low == high) {
          chart.line(Text.number(levels[order[low]]), x, curve.apply(order[low]));
        } else {
          chart.band(
              Text.number(levels[order[low]]) + " to " + Text.number(levels[order[high]]),
              x,
              curve.apply(order[low]),
              curve.apply(order[high]));
        }
      }
      page.figure(chart.figure());
    }
  }
}
