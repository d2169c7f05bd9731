package org.kreach.experiments.run;

import org.kreach.control.Certificate;
import org.kreach.control.Intervals;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;

/** The two sentences that a report opens with: the answer, and how far to trust it. */
public record Headline(CompletedRun run, int warnings) {
  public String answer(String question) {
    double[] p = run.probabilities();
    return "The probability to "
        + question
        + (question.contains(",") ? ", is " : " is ")
        + (p.length == 1
            ? run.probability(0) + "."
            : Text.format(
                "from %s to %s over %d starts, and %s on average.",
                run.probability(run.extremes()[0]),
                run.probability(run.extremes()[1]),
                p.length,
                run.meanProbability()));
  }

  /** The gravest doubt, or else the strongest evidence. */
  public String trust() {
    int unsupported = run.unsupported().length;
    String doubts =
        warnings == 0
            ? ""
            : " Read the " + (warnings == 1 ? "warning" : warnings + " warnings") + " below.";
    if (run.isRefuted()) {
      return "Do not trust it: the model's own forecasts failed on held-out data.";
    } else if (unsupported == run.probabilities().length && run.simulation() == null) {
      return "Do not trust it: the samples do not cover where the runs lead." + doubts;
    } else if (unsupported > 0 && run.simulation() == null) {
      return Text.format(
              "Do not trust %d of the %s: the samples do not cover where they lead.",
              unsupported, Summary.count(run.probabilities().length, "answer"))
          + doubts;
    }
    return evidence() + doubts;
  }

  private String evidence() {
    CompletedRun.Simulation simulation = run.simulation();
    Certificate certificate = run.certificate();
    Rarities.Split split = run.rarities().split();
    Intervals intervals = run.intervals();
    if (certificate != null && !certificate.isEmpty()) {
      return certificate.claim();
    } else if (split != null) {
      return "The probability of failure is " + Rarities.onTheSystem(split) + ".";
    } else if (simulation != null) {
      return Text.format(
          "%d runs on the system from each start came within %s of it%s.",
          simulation.settings().runs(),
          Text.bound(
              Vectors.max(
                  Vectors.of(
                      run.probabilities().length,
                      i -> Math.abs(simulation.frequencies()[i] - run.probabilities()[i])))),
          simulation
              .verdict()
              .map(
                  verdict ->
                      ", and the verdict on a probability of "
                          + simulation.settings().threshold()
                          + " is: "
                          + Text.kebab(verdict.name()))
              .orElse(""));
    }
    return "It is an estimate, with no guarantee. "
        + (run.solution().forecastCheck().isPresent()
            ? "Held-out forecasts showed no gross fault, and "
            : "The samples cover it, and ")
        + (intervals == null
            ? "intervals would tell how far other samples might move it."
            : "its intervals are up to "
                + Text.bound(
                    Vectors.max(
                        Vectors.of(
                            intervals.lower().length,
                            i -> intervals.upper()[i] - intervals.lower()[i])))
                + " wide.");
  }
}
