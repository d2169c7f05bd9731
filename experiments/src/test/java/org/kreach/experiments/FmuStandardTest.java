package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the FMI standard asks of an importer. */
@EnabledOnOs(OS.LINUX)
class FmuStandardTest {
  private static final int DIES = 11;
  private static final int DIES_AT_END = 12;
  private static final int WARNS_OF_RESET = 13;
  private static final int OWNS_NAME = 14;

  @TempDir Path folder;

  private FmuFile faulty(int version, int fault) {
    return FmuFile.of(new Rig(version).in(folder), 1)
        .with("parameters", "{label: '" + folder + "', fault: " + fault + "}");
  }

  private static double height(FmuFile.Plant plant, double thrust) {
    return plant
        .step(new double[] {99, 0, 0, 0}, new double[] {thrust, 0}, new SplittableRandom(1))[0];
  }

  @ParameterizedTest
  @CsvSource({"2, model-exchange", "3, model-exchange", "2, co-simulation", "3, co-simulation"})
  void afterAFatalStatusAnInstanceOnAnotherThreadGetsNoCall(int version, String mode)
      throws InterruptedException {
    try (var plant = faulty(version, DIES).with("mode", mode).with("workers", "2").open()) {
      // Under a negative thrust the FMU stays inside one call until it is let go.
      CompletableFuture<Double> other = CompletableFuture.supplyAsync(() -> height(plant, -1));
      try {
        while (!Files.exists(folder.resolve("waiting")) && !other.isDone()) {
          Thread.sleep(1);
        }
        assertThatIllegalArgumentException()
            .isThrownBy(() -> height(plant, 1))
            .withMessageContainingAll("rig.fmu", "failed fatally", "the heap is corrupt");
      } finally {
        Cli.write(folder.resolve("go"), "");
      }
      assertThatThrownBy(other::join).hasMessageContaining("failed fatally");
    }
    assertThat(folder.resolve("called-after-fatal")).doesNotExist();
  }

  @Test
  void anInstanceThatFailsFatallyAsItTerminatesIsNotFreed() {
    try (var plant = faulty(3, DIES_AT_END).open()) {
      assertThat(height(plant, 0)).isCloseTo(94, within(1e-9));
    }
    assertThat(folder.resolve("called-after-fatal")).doesNotExist();
  }

  /** The first FMU keeps its state through a reset, and the second refuses a name it has had. */
  @ParameterizedTest
  @CsvSource({"2, " + WARNS_OF_RESET, "3, " + WARNS_OF_RESET, "2, " + OWNS_NAME, "3, " + OWNS_NAME})
  void anInstanceThatIsNotResetGivesWayToOneWithANewName(int version, int fault) {
    try (var plant = faulty(version, fault).with("workers", "1").open()) {
      assertThat(height(plant, 0)).isCloseTo(94, within(1e-9));
      assertThat(height(plant, 2)).isCloseTo(95, within(1e-9));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.04, 0.25})
  void theSamplingTimeIsAMultipleOfAFixedInternalStep(double uneven) {
    Path file =
        new Rig(3)
            .replacing("<CoSimulation", "<CoSimulation fixedInternalStepSize=\"0.1\"")
            .in(folder);
    assertThatIllegalArgumentException()
        .isThrownBy(FmuFile.of(file, uneven).with("mode", "co-simulation")::open)
        .withMessageContainingAll("sampling-time", "0.1, the fixedInternalStepSize", "rig.fmu");
    try (var whole = FmuFile.of(file, 0.3).with("mode", "co-simulation").open();
        var exchanged = FmuFile.of(file, uneven).open()) {
      assertThat(height(whole, 0)).isCloseTo(98.55, within(1e-9));
      assertThat(height(exchanged, 0)).isCloseTo(99 - 5 * uneven * uneven, within(1e-9));
    }
  }

  private FmuFile withClock(String causality) {
    String clock =
        "<Clock name='tick' valueReference='99' intervalVariability='triggered' causality='%s'/>$0";
    return FmuFile.of(
        new Rig(3).replacing("</ModelVariables>", clock.formatted(causality)).in(folder), 1);
  }

  @Test
  void anInputClockIsRefusedAndTheFmusOwnIsNot() {
    assertThatIllegalArgumentException()
        .isThrownBy(withClock("input")::open)
        .withMessageContainingAll("rig.fmu", "input clocks [tick]");
    try (var plant = withClock("output").open()) {
      assertThat(height(plant, 0)).isCloseTo(94, within(1e-9));
    }
  }
}
