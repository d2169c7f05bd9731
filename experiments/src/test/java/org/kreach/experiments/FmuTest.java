package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/** Transitions of the tests' FMU against their closed forms. */
@EnabledOnOs(OS.LINUX)
class FmuTest {
  private static final RandomGenerator RANDOM = new SplittableRandom(1);
  private static final double[] STILL = {0, 0};

  @TempDir Path folder;

  private FmuFile rig(int version, double samplingTime) {
    return FmuFile.of(new Rig(version).in(folder), samplingTime);
  }

  private static double[] step(FmuFile file, double[] input, double... state) {
    try (FmuFile.Plant plant = file.open()) {
      return plant.step(state, input, RANDOM);
    }
  }

  @ParameterizedTest
  @CsvSource({"2, model-exchange", "3, model-exchange", "2, co-simulation", "3, co-simulation"})
  void statesInputsAndParametersReachTheModel(int version, String mode) {
    FmuFile file =
        rig(version, 0.5)
            .with("mode", mode)
            .with("parameters", "{g: 4, gear: -3, lit: true, 'rate[2]': 4}");
    try (FmuFile.Plant plant = file.open()) {
      assertThat(plant.stateNames()).containsExactly("h", "v", "z[1]", "z[2]");
      assertThat(plant.inputNames()).containsExactly("thrust", "wind");
      // The second run would show anything that the first left behind.
      for (int run = 0; run < 2; run++) {
        assertThat(plant.step(new double[] {9, 1, 3, 1}, new double[] {2, 0.5}, RANDOM))
            .containsExactly(
                new double[] {
                  9.5 - 9.5 / 8, 1 - 9.5 / 2, 1 + 2 * Math.exp(-0.5), 0.25 + 0.75 * Math.exp(-2)
                },
                within(1e-6));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void statesComeInTheOrderNamedAndUnderAnyAlias(int version) {
    FmuFile file = rig(version, 1).with("states", "[z, v, height]").with("inputs", "[wind]");
    assertThat(step(file, new double[] {8}, 1, 1, 0, 5))
        .containsExactly(new double[] {Math.exp(-1), Math.exp(-2), -2, 4}, within(1e-6));
  }

  @Test
  void aStructuralParameterSizesTheArrays() {
    assertThat(step(rig(3, 1).with("parameters", "{n: 3, rate: [3, 2, 1]}"), STILL, 9, 0, 1, 1, 1))
        .containsExactly(
            new double[] {4, -10, Math.exp(-3), Math.exp(-2), Math.exp(-1)}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void bouncesAreFoundHoweverQuicklyTheyFollow(int version) {
    // From 5 it lands at 1 with speed 10, and flies for 1, 1/2, 1/4 and so on. The seventh flight
    // lasts 1/64, and is at its top after 1/128.
    double top = 3 - 1 / 32.0 + 1 / 128.0;
    assertThat(step(rig(version, top), STILL, 5, 0, 0, 0))
        .containsExactly(new double[] {5 / 128.0 / 128, 0, 0, 0}, within(1e-7));
    assertThat(step(rig(version, 1.25).with("parameters", "{e: 0.25}"), STILL, 5, 0, 0, 0))
        .containsExactly(new double[] {0.3125, 0, 0, 0}, within(1e-7));
  }

  @ParameterizedTest
  @CsvSource({"2, 0.3, 0.7", "3, 0.3, 0.7", "3, 1, 0"})
  void aTimeEventActsAtItsTime(int version, double kick, double height) {
    assertThat(
            step(
                rig(version, 1).with("parameters", "{g: 0, kick: " + kick + "}"),
                STILL,
                1,
                0,
                0,
                0))
        .containsExactly(new double[] {1 + height, 1, 0, 0}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 0", "2, 1.25, 1", "3, 1, 0"})
  void withAClockAStepBeginsAtItsOwnTime(int step, double height, double speed) {
    FmuFile file = rig(2, 0.5).with("clock", "k").with("parameters", "{g: 0, kick: 1.25}");
    assertThat(step(file, STILL, 1, 0, 0, 0, step))
        .containsExactly(new double[] {height, speed, 0, 0, step + 1}, within(1e-9));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aStateThatTakesNoStartValueIsSetAnotherWay(int version) {
    FmuFile calculated =
        FmuFile.of(new Rig(version).replacing("(name=\"h\".*)exact", "$1calculated").in(folder), 1);
    assertThat(step(calculated, STILL, 9, 0, 0, 0)).startsWith(new double[] {4}, within(1e-9));
    FmuFile own = calculated.with("mode", "co-simulation");
    assertThatIllegalArgumentException()
        .isThrownBy(own::open)
        .withMessageContaining("[h] cannot be set");
    assertThat(step(own.with("start-values", "{h: start_h}"), STILL, 9, 0, 0, 0)).startsWith(4);
  }

  @Test
  void discreteStatesNeedTheContinuousOnesSetFromTheStart() {
    FmuFile file =
        FmuFile.of(new Rig(2).replacing("(name=\"h\".*)exact", "$1calculated").in(folder), 1)
            .with("states", "[h, v, z, gear]");
    assertThatIllegalArgumentException()
        .isThrownBy(file::open)
        .withMessageContaining("overwrite its discrete states");
    assertThat(step(file.with("start-values", "{h: start_h}"), new double[] {1, 0}, 9, 0, 0, 0, 10))
        .containsExactly(new double[] {9, 0, 0, 0, 10}, within(1e-9));
  }

  @Test
  void timeEventsThatAllButCoincideEachAct() {
    assertThat(step(rig(2, 1).with("parameters", "{g: 0, kick: 0.5, fault: 9}"), STILL, 1, 0, 0, 0))
        .containsExactly(new double[] {2, 2, 0, 0}, within(1e-9));
  }

  @Test
  void anEventAtTheEndMayBeLeftToTheNextStep() {
    assertThat(
            step(
                rig(3, 1).with("parameters", "{g: 0, kick: 1}").with("final-event", "false"),
                STILL,
                1,
                0,
                0,
                0))
        .containsExactly(1, 0, 0, 0);
  }

  @Test
  void aListFollowsTheIndicesAndNotTheDescriptionsOrder() {
    Rig swapped = new Rig(2).replacing("(.*\"rate\\[1.*\n)(.*\n)", "$2$1");
    assertThat(
            step(
                FmuFile.of(swapped.in(folder), 1).with("parameters", "{rate: [0, 1]}"),
                STILL,
                9,
                0,
                1,
                1))
        .endsWith(new double[] {1, Math.exp(-1)}, within(1e-6));
  }

  @ParameterizedTest
  @ValueSource(ints = {6, 10})
  void aDiscardedPointShortensTheStep(int fault) {
    FmuFile fast = rig(2, 1).with("parameters", "{rate: 40, fault: " + fault + "}");
    assertThat(step(fast, STILL, 9, 0, 1, 1))
        .containsExactly(new double[] {4, -10, 0, 0}, within(1e-6));
  }

  @Test
  void aBlowUpIsAFailedTransition() {
    FmuFile squared = rig(2, 1).with("parameters", "{fault: 7}");
    assertThat(step(squared, STILL, 9, 0, 0.5, 0)[2]).isCloseTo(1, within(1e-5));
    assertThat(step(squared, STILL, 9, 0, 2, 0)[2]).isNaN();
  }

  private static Matrix many(FmuFile file) {
    try (FmuFile.Plant plant = file.open()) {
      return Matrix.of(
          plant.step(
              Matrix.repeat(new double[] {99, 0, 0, 0}, 4000),
              new Matrix(4000, plant.inputDimension()),
              new SplittableRandom(2)));
    }
  }

  @Test
  void eachKindOfNoiseHasItsSizeAndNoNumberOfWorkersChangesIt() {
    FmuFile file =
        rig(3, 1)
            .with("input-noise", "{type: gaussian, std: 0.3}")
            .with("disturbances", "{wind: {type: gaussian, std: 0.4}}")
            .with("noise", "{type: gaussian, std: [0, 0, 0.1, 0]}");
    Matrix next = many(file.with("workers", "1"));
    assertThat(Vectors.of(4, j -> Vectors.deviation(next.column(j))))
        .containsExactly(new double[] {0.25, 0.5, 0.1, 0}, within(0.015));
    assertThat(many(file.with("workers", "5").with("batch", "7")).data).isEqualTo(next.data);
  }

  @Test
  void instancesAreReusedUnlessTheyCannotBeReset() {
    FmuFile file = rig(2, 1).with("workers", "3");
    Matrix next = many(file.with("parameters", "{most: 3}"));
    assertThat(many(file.with("parameters", "{fault: 4}")).data).isEqualTo(next.data);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> many(file.with("parameters", "{most: 3, fault: 4}")))
        .withMessageContaining("too many instances");
  }

  @Test
  void anFmuThatAllowsOneInstanceGetsOne() {
    FmuFile file = FmuFile.of(new Rig(3, true).in(folder), 1).with("workers", "4");
    try (FmuFile.Plant first = file.open()) {
      double[] next = first.step(new double[] {99, 0, 0, 0}, STILL, RANDOM);
      assertThat(many(file).point(3999)).isEqualTo(next);
      assertThat(first.step(new double[] {99, 0, 0, 0}, STILL, RANDOM)).isEqualTo(next);
    }
    FmuFile silent =
        FmuFile.of(new Rig(3, true).replacing("Process=\"true", "Process=\"false").in(folder), 1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> many(silent.with("workers", "4")))
        .withMessageContaining("too many instances");
  }

  @Test
  void theExampleLearnsAControllerThatWorksOnItsFmu() {
    Cli.program("cc");
    Path fmu = folder.resolve("arm.fmu");
    Rig.execute("sh", "../examples/fmu/build", fmu.toString());
    Cli run =
        Cli.run(
                "run",
                "../examples/fmu/arm.yaml",
                "--allow-commands",
                "--out",
                folder,
                "--set=system.file=" + fmu)
            .succeeds();
    assertThat(run.out()).doesNotContain("WARNING");
    double[] simulated = Cli.column(folder.resolve("values.csv"), "simulated");
    assertThat(Cli.column(folder.resolve("values.csv"), "probability"))
        .containsExactly(simulated, within(0.05));
    assertThat(Vectors.mean(simulated)).isGreaterThan(0.7);
  }
}
