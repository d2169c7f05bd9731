package org.kreach.data.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kreach.data.internal.logs.Logs.codes;

import java.nio.file.Path;
import java.util.SplittableRandom;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HiddenInputsTest {
  /** Rows are half a second apart, and the input is drawn anew every so many. */
  @ParameterizedTest
  @CsvSource({
    "1, resample: 1, true",
    "1, resample: 0.5, false",
    "1, resample: 0.25, false",
    "2, resample: 1, false",
    "15, resample: 1, false"
  })
  void stepsThatAreLongerThanAnInputIsHeldAreWarnedOf(
      int held, String key, boolean warned, @TempDir Path folder) {
    SplittableRandom random = new SplittableRandom(1);
    double[] inputs = random.doubles(300).toArray();
    StringBuilder lines = new StringBuilder("t,x,u");
    for (int i = 0; i < inputs.length; i++) {
      lines.append("|" + i / 2.0 + "," + random.nextDouble() + "," + inputs[i / held]);
    }
    assertThat(
            codes(new Logs(folder).text(lines.toString(), "time: t", "input: u", key))
                .contains("stride-hides-inputs"))
        .isEqualTo(warned);
  }
}
