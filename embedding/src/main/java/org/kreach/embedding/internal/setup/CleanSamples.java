package org.kreach.embedding.internal.setup;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;

/**
 * The samples as they are fitted: diverged steps marked as failures, and copies counted once.
 *
 * @param rows for each row, its place among the samples as they were given
 */
public record CleanSamples(Transitions samples, int[] rows, List<Diagnostic> diagnostics) {
  public static CleanSamples of(Transitions given) {
    Require.that(
        Episodes.survivors(given).length > 0,
        "every transition failed, so there is nothing to learn from");
    List<Diagnostic> diagnostics = new ArrayList<>();
    BitSet diverged = Divergences.find(given);
    Transitions marked =
        diverged.isEmpty() ? given : given.withFailuresAt(diverged.stream().toArray());
    int[] ages = Episodes.ages(given);
    int[] alive = Vectors.where(ages.length, row -> ages[row] == 0 || !diverged.get(row - 1));
    if (!diverged.isEmpty()) {
      int first = diverged.nextSetBit(0);
      diagnostics.add(
          Code.DIVERGED.at(
              first,
              Text.format(
                  "%d step(s) diverged, the first from %s to %s. They count as failures, and paths"
                      + " that meet one have lost.",
                  Arrays.stream(alive).filter(diverged::get).count(),
                  Text.vector(given.states().point(first)),
                  Text.vector(given.next().point(first))),
              "If they are a logger's error codes, list those under missing-values."));
    }
    Transitions living = keep(marked, alive);
    int[] distinct = Duplicates.withoutCopies(living, diagnostics);
    return new CleanSamples(
        keep(living, distinct), Vectors.select(alive, distinct), List.copyOf(diagnostics));
  }

  private static Transitions keep(Transitions samples, int[] rows) {
    return rows.length == samples.count() ? samples : samples.select(rows);
  }
}
