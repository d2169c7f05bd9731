package org.kreach.experiments.report.figures;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.Reachability;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.job.Experiment;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.run.CompletedRun;
import org.kreach.io.internal.formats.Json;
import org.kreach.report.internal.page.Page;

/** Maps over a run's evaluation grid, with its sets drawn on them. */
public final class GridMaps {
  private static final int MOST_STEPS = 6;

  private final CompletedRun run;
  private final Matrix points;
  private final List<Slice> slices;
  private final Map<List<Object>, List<Long>> outlines = new HashMap<>();

  public GridMaps(CompletedRun run) {
    this.run = run;
    points = run.job().evaluation().rows();
    slices = slices(121).size() > 1 ? slices(61) : slices(121);
  }

  private List<Slice> slices(int mostPerAxis) {
    return Slice.of(run.job().evaluation(), run.job().stateNames(), mostPerAxis);
  }

  /** Whether the starts form a grid with two axes or more. */
  public boolean exist() {
    return !slices.isEmpty();
  }

  /** A few steps, evenly spread from 0 to the last. */
  static int[] steps(int last) {
    int count = Math.min(MOST_STEPS, last + 1);
    return IntStream.range(0, count)
        .map(k -> count == 1 ? 0 : (int) ((long) k * last / (count - 1)))
        .toArray();
  }

  public Map<String, Object> probability(String title, String caption) {
    Experiment.Validate validate = run.job().experiment().validate();
    double level = validate == null || validate.threshold() == null ? 0.9 : validate.threshold();
    boolean rollouts = run.solution().method() == Reachability.Method.ROLLOUTS;
    List<Slice> later = slices(rollouts ? 21 : slices.size() > 1 ? 31 : 61);
    int[] steps = steps(run.job().hasLaterSteps() ? run.job().problem().horizon() : 0);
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
    int[] steps = steps(run.job().hasLaterSteps() ? run.job().problem().horizon() - 1 : 0);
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
    String name = run.job().inputNames().get(input);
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
    ReachProblem problem = run.job().problem();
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
    List<String> names = run.job().stateNames();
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

  /** A policy is drawn if it depends on the state. */
  static int shownInputs(Job job) {

    boolean feedback = job.isMaximal() || job.policy() instanceof MaximalPolicy;
    return feedback && job.problem().horizon() > 0 ? Math.min(4, job.inputNames().size()) : 0;
  }
}
