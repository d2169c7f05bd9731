package org.kreach.report.internal.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.kreach.control.Reachability;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.formats.Json;
import org.kreach.report.internal.page.Page;

/** Maps over a run's evaluation grid, with its sets drawn on them. */
public final class GridMaps {

  private final Findings run;
  private final Matrix points;
  private final List<Slice> slices;
  private final Map<List<Object>, List<Long>> outlines = new HashMap<>();

  public GridMaps(Findings run) {
    this.run = run;
    points = run.layout().starts();
    slices = slices(121).size() > 1 ? slices(61) : slices(121);
  }

  private List<Slice> slices(int mostPerAxis) {
    return Slice.of(run.layout(), mostPerAxis);
  }

  /** Whether the starts form a grid with two axes or more. */
  public boolean exist() {
    return !slices.isEmpty();
  }

  public Map<String, Object> probability(String title, String caption) {
    double level =
        Optional.ofNullable(run.simulated()).map(Findings.Simulated::threshold).orElse(0.9);
    boolean rollouts = run.solution().method() == Reachability.Method.ROLLOUTS;
    List<Slice> later = slices(rollouts ? 21 : slices.size() > 1 ? 31 : 61);
    int[] steps = run.layout().probabilitySteps();
    List<Map<String, Object>> layers = new ArrayList<>();
    for (int step : steps) {
      for (int s = 0; s < slices.size(); s++) {
        Slice slice = (step == 0 ? slices : later).get(s);
        double[] values = run.solution().roughProbabilities(step, slice.rows());
        Map<String, Object> layer = layer(slice, values, step);
        layer.put("contour", Contours.ofLevel(slice, values, level));
        if (step == 0) {
          layer.put(
              "unsupported",
              Arrays.stream(
                      Vectors.where(
                          values.length, i -> !run.support().isSupported(slice.rows()[i])))
                  .boxed()
                  .toList());
        }
        layers.add(layer);
      }
    }
    Map<String, Object> figure =
        figure(
            title,
            caption + (rollouts ? " Later steps come from few rollouts, and are rough." : ""),
            "probability",
            0,
            1,
            steps,
            layers);
    figure.put("level", "probability " + Text.number(level));
    return figure;
  }

  Map<String, Object> policy(int input) {
    int[] steps = run.layout().policySteps();
    List<Map<String, Object>> layers = new ArrayList<>();
    DoubleStream.Builder all = DoubleStream.builder();
    for (int step : steps) {
      for (Slice slice : slices(slices.size() > 1 ? 31 : 51)) {
        double[] values =
            Matrix.of(run.solution().policy().inputs(step, points.select(slice.rows())))
                .column(input);
        Arrays.stream(values).forEach(all);
        layers.add(layer(slice, values, step));
      }
    }
    String name = run.layout().inputNames().get(input);
    java.util.DoubleSummaryStatistics range = all.build().summaryStatistics();
    return figure(
        "Policy: " + name,
        "The input that the policy applies in each state.",
        name,
        range.getMin(),
        range.getMax(),
        steps,
        layers);
  }

  /** Any quantity with one value per start. If some are negative, the scale is centred on 0. */
  public Map<String, Object> of(String title, String caption, String quantity, double[] values) {
    double largest = Math.max(1e-3, Arrays.stream(values).map(Math::abs).max().orElse(0));
    boolean signed = Arrays.stream(values).anyMatch(value -> value < 0);
    return figure(
        title,
        caption,
        quantity,
        signed ? -largest : 0,
        largest,
        new int[1],
        slices.stream()
            .map(slice -> layer(slice, Vectors.select(values, slice.rows()), 0))
            .toList());
  }

  private Map<String, Object> layer(Slice slice, double[] values, int step) {
    ReachProblem problem = run.problem();
    boolean safety = problem.kind() == ReachProblem.Kind.SAFETY;
    Region safe =
        problem.safe().at(Math.max(0, safety ? step : Math.min(step, problem.horizon() - 1)));
    Region target =
        problem
            .target()
            .at(problem.kind() == ReachProblem.Kind.FIRST_HITTING ? step : problem.horizon());
    return Json.object(
        "extent",
        slice.extent(points),
        "width",
        slice.width(),
        "height",
        slice.height(),
        "values",
        Page.rounded(values),
        "safe",
        outline(slice, safe),
        "target",
        safety ? null : outline(slice, target));
  }

  private List<Long> outline(Slice slice, Region region) {
    return outlines.computeIfAbsent(
        List.of(region, slice.rows()[0], slice.rows()[slice.rows().length - 1]),
        key -> Contours.ofRegion(slice, points, region));
  }

  /** Layers share their outlines by number, which keeps the page small. */
  private Map<String, Object> figure(
      String title,
      String caption,
      String quantity,
      double min,
      double max,
      int[] steps,
      List<Map<String, Object>> layers) {
    Map<Object, Integer> shared = new LinkedHashMap<>();
    layers.forEach(
        layer ->
            List.of("safe", "target")
                .forEach(
                    set ->
                        layer.computeIfPresent(
                            set,
                            (key, outline) ->
                                shared.computeIfAbsent(outline, o -> shared.size()))));
    List<String> names = run.layout().stateNames();
    return Json.object(
        "kind",
        "map",
        "title",
        title,
        "caption",
        caption,
        "x",
        names.get(slices.get(0).across()),
        "y",
        names.get(slices.get(0).up()),
        "quantity",
        quantity,
        "min",
        min,
        "max",
        max,
        "steps",
        Arrays.stream(steps).boxed().toList(),
        "slices",
        slices.stream().map(Slice::label).toList(),
        "layers",
        layers,
        "outlines",
        shared.keySet());
  }
}
