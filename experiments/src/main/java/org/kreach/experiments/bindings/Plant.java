package org.kreach.experiments.bindings;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.simulators.internal.batches.EpisodicSimulator;

/**
 * What a {@code system} section gives. Exactly one of the two kinds is present.
 *
 * @param periods of the readings, by name
 * @param clock the name of the step, for episodes that change with it
 */
public record Plant(
    @Nullable StochasticSystem settable,
    @Nullable EpisodicSimulator episodic,
    Map<String, Double> periods,
    @Nullable String clock) {
  public static Plant settable(StochasticSystem system, Map<String, Double> periods) {
    return new Plant(system, null, periods, null);
  }

  /** A user's own. The description tells it from others in a journal. */
  public static Plant of(EpisodicSystem system, String description) {
    List<String> names = Dataset.numbered("x", system.stateDimension());
    double[] periods = system.periods();
    Require.size("the list of periods", periods.length, names.size());
    return new Plant(
        null,
        EpisodicSimulator.of(
            system, description, names, Dataset.numbered("u", system.inputDimension())),
        Arrays.stream(Vectors.where(periods.length, j -> periods[j] != 0))
            .boxed()
            .collect(Collectors.toMap(names::get, j -> periods[j])),
        null);
  }

  /** For a type that wraps another system. */
  public StochasticSystem requireSettable() {
    Require.that(
        settable != null, "this needs a system whose state can be set, so not protocol: episodes");
    return Objects.requireNonNull(settable);
  }

  /** For each of these readings, its period or 0. */
  public double[] periodsOf(List<String> readings) {
    periods.forEach(
        (name, period) -> {
          Require.that(
              readings.contains(name),
              "period: '%s' is no state; %s",
              name,
              Suggestions.forName(name, readings));
          Require.positive("a period", period);
        });
    return readings.stream().mapToDouble(name -> periods.getOrDefault(name, 0.0)).toArray();
  }
}
