package org.kreach.experiments.job;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.spi.Preflight;
import org.kreach.core.Distribution;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

/** The {@code certify} section. */
public record Certify(
    @Doc("the least success rate over the set") double probability,
    @Default("0.95") double confidence,
    @Doc(
            "to test on the system, from starts drawn like this; left out, from its resets or on"
                + " the logs' episodes")
        @Nullable Spec<Distribution> starts,
    @Doc("on the system; left out, 10000") @Nullable Integer runs) {
  public Certify {
    Require.fraction("probability", probability);
    Require.fraction("confidence", confidence);
  }

  public int runsOrDefault() {
    return Objects.requireNonNullElse(runs, 10_000);
  }

  void check(Job job) {
    Dataset logs = job.sampling().recorded();
    Distribution random = job.evidence().certifiedStarts();
    Require.that(
        runs == null || starts != null || job.isFromResets(),
        "runs needs starts, a distribution to draw them from");
    if (starts == null && job.isFromResets()) {
      job.requireSimulator();
      Checks.certificate(job.stateNames().size(), runsOrDefault(), probability, confidence);
    } else if (random != null) {
      job.requireSettable();
      Checks.certificate(random, job.stateNames().size(), runsOrDefault(), probability, confidence);
    } else if (starts == null) {
      Require.that(
          logs != null,
          "needs the key 'starts', a distribution to draw from, or evaluate: resets, since the"
              + " samples are no log");
      Require.that(
          job.fittedInputs() == 0,
          "logs can vouch only for the policy that drove them, so set policy to {type: recorded};"
              + " another policy needs a system, and the key 'starts'");

      Preflight.certificate(
          Objects.requireNonNull(logs).transitions(), job.problem(), probability, confidence);
    }
  }
}
