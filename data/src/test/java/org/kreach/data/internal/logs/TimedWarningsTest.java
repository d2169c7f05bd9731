package org.kreach.data.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kreach.core.internal.diagnostics.Code;

/** The warnings that depend on what a log's keys say of time. */
class TimedWarningsTest {
  /** Noise every 30 seconds, in those of 600 rows that are written. */
  private static String rows(IntPredicate written) {
    RandomGenerator random = new SplittableRandom(1);
    return IntStream.range(0, 600)
        .filter(written)
        .mapToObj(k -> 30 * k + "," + (k == 300 ? 0.5 : random.nextGaussian()))
        .collect(Collectors.joining("|", "t,x|", ""));
  }

  @Test
  void valuesThatHoldRepeatedAreNotFrozen(@TempDir Path folder) {
    Logs logs = new Logs(folder);
    String sparse = rows(k -> k <= 300 || k > 340);
    assertThat(Logs.codes(logs.text(sparse, "time: t", "resample: 30", "hold: 3600"))).isEmpty();
    String frozen = sparse.replace("9000,0.5|", "9000,0.5|".repeat(40));
    assertThat(Logs.codes(logs.text(frozen))).contains("frozen-values");
  }

  @Test
  void aCyclesPeriodIsGivenInTheUnitOfTime(@TempDir Path folder) {
    Logs logs = new Logs(folder);
    String all = rows(k -> true);
    assertThat(remedy(logs.text(all, "time: t"))).contains("cycles: [720]");
    assertThat(remedy(logs.text(all))).contains("cycles: [24]");
  }

  private static String remedy(KeyedLog log) {
    return log.read().origins().locate(Code.cycle(24)).remedy();
  }
}
