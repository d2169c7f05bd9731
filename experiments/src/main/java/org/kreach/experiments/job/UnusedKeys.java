package org.kreach.experiments.job;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;

/**
 * Keys that are allowed but play no part, so that another question is answered than may be meant.
 */
public final class UnusedKeys {
  private UnusedKeys() {}

  public static List<Diagnostic> of(Job job) {
    List<Diagnostic> found = new ArrayList<>();
    Object input = value(job, "policy", "input");
    if (job.inputNames().isEmpty()
        && "constant".equals(value(job, "policy", "type"))
        && !List.of().equals(input)) {
      found.add(
          Code.UNUSED_KEY.of(
              "policy.input plays no part, since there are no inputs. The answer is for whatever"
                  + " drove the samples.",
              "If the log has inputs, name their columns under samples.input."));
    }
    Object target = value(job, "problem", "target");
    if ("safety".equals(value(job, "problem", "type"))
        && target != null
        && !target.equals(value(job, "problem", "safe"))) {
      found.add(
          Code.UNUSED_KEY.of(
              "problem.target plays no part in a problem of the type safety.",
              "To reach the target, use first-hitting or terminal-hitting."));
    }
    return found;
  }

  private static @Nullable Object value(Job job, String section, String key) {
    return job.resolved() instanceof Map<?, ?> all && all.get(section) instanceof Map<?, ?> keys
        ? keys.get(key)
        : null;
  }
}
