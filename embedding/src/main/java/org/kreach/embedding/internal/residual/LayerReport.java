package org.kreach.embedding.internal.residual;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.FitReport;
import org.kreach.embedding.internal.memory.MeanDynamics;
import org.kreach.embedding.internal.memory.MemoryFit;
import org.kreach.embedding.internal.memory.MemoryInWords;
import org.kreach.embedding.internal.odds.Events;
import org.kreach.embedding.internal.odds.ModeChain;
import org.kreach.embedding.internal.odds.Odds;

/** Adds what the outer layers found to the report of the continuous one. */
final class LayerReport {
  private LayerReport() {}

  static FitReport of(
      FitReport inner,
      Transitions samples,
      @Nullable MemoryFit memory,
      Events events,
      MeanDynamics dynamics) {
    Map<String, Object> parameters = new LinkedHashMap<>(inner.parameters());
    List<String> parts = new ArrayList<>(List.of(inner.summary()));
    for (ModeChain mode : events.modes()) {
      parts.add(
          Text.format(
              "coordinate %d is a mode with levels %s",
              mode.coordinate() + 1, Text.vector(mode.levels())));
    }
    parameters.put("modes", events.modes().stream().map(mode -> mode.coordinate() + 1).toList());
    for (int j : Vectors.where(samples.stateDimension(), j -> samples.period(j) > 0)) {
      parts.add(
          Text.format(
              "coordinate %d wraps, from %s to %s",
              j + 1,
              Text.number(samples.seam(j)),
              Text.number(samples.seam(j) + samples.period(j))));
    }
    Odds failure = events.failure();
    int failures = samples.count() - Episodes.survivors(samples).length;
    if (failure != null) {
      parts.add(
          Text.format(
              "%d step(s) failed, at odds that %s",
              failures,
              failure.terms().isEmpty()
                  ? "are the same everywhere"
                  : "depend on where they began"));
    }
    parameters.put("failures", failures);
    if (memory != null) {
      List<String> found = MemoryInWords.of(memory, dynamics, Matrix.of(samples.inputs()));
      parts.add(
          "memory: "
              + (found.isEmpty() ? "earlier rows improve the forecast" : String.join(", ", found)));
      parameters.put(
          "memory",
          new TreeMap<>(
              Map.of(
                  "found",
                  found,
                  "depth",
                  memory.memory().depth(),
                  "forecasts",
                  memory.describe())));
    }
    return new FitReport(String.join("; ", parts), parameters, inner.warnings());
  }
}
