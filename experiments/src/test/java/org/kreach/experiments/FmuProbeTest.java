package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.control.Starts;
import org.kreach.control.Validation;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;

/** An FMU that remembers more than its state gives no guarantee. */
@EnabledOnOs(OS.LINUX)
class FmuProbeTest {
  private static final int TIRES = 15;
  private static final int STALLS = 16;
  private static final int LATCHES = 17;

  /** The policy stops the ball in one step. With a delay it brakes twice, and is sure to fail. */
  private static final String EXPERIMENT =
      """
      system:
        type: fmu
        file: rig.fmu
        sampling-time: 0.5
        inputs: [thrust]
        parameters: {g: 0, delay: 0.5}
      samples:
        count: 40
        states: {type: uniform, lower: [50, -1, 0, 0], upper: [60, 1, 1, 1]}
        inputs: {type: uniform, lower: -2, upper: 2}
      problem: {type: safety, horizon: 4, safe: {type: box, bounds: {v: [-0.5, 1.5]}}}
      policy: {type: linear, gain: [[0, -2, 0, 0]]}
      evaluate: [[55, 1, 0, 0]]
      """;

  private static final String VALIDATE = "validate={runs: 300}";
  private static final String CERTIFY =
      "certify={probability: 0.9, runs: 300, starts: {type: uniform, lower: [50, 0.9, 0, 0], upper:"
          + " [60, 1, 1, 1]}}";

  @TempDir Path folder;

  private Cli solve(int version, String experiment, String... settings) {
    new Rig(version).in(folder);
    return Cli.solve(
        Cli.write(folder.resolve("rig.yaml"), experiment),
        Stream.concat(Stream.of("--allow-commands"), Arrays.stream(settings))
            .toArray(String[]::new));
  }

  private void assertRefused(Cli run) {
    run.isRefused("rig.fmu", "no exact bound", "of an unbroken run", "start-values");
    assertThat(folder.resolve("out/values.csv")).doesNotExist();
    assertThat(folder.resolve("out/certificate.kreach")).doesNotExist();
  }

  @ParameterizedTest
  @CsvSource({"2, model-exchange", "3, model-exchange", "2, co-simulation", "3, co-simulation"})
  void aDelayIsRefusedUntilItIsAStateWithAStartValue(int version, String mode) {
    String chosen = "system.mode=" + mode;
    assertRefused(solve(version, EXPERIMENT, chosen, VALIDATE));
    Cli mended =
        solve(
            version,
            EXPERIMENT,
            chosen,
            VALIDATE,
            "system.states=[h, v, z, queued]",
            "system.start-values={queued: start_queued}",
            "samples.states={type: uniform, lower: [50, -1, 0, 0, -2], upper: [60, 1, 1, 1, 2]}",
            "policy.gain=[[0, -2, 0, 0, 0]]",
            "evaluate=[[55, 1, 0, 0, -2]]");
    assertThat(mended.succeeds().out()).doesNotContain("keeps something more");
    assertThat(Cli.column(folder.resolve("out/values.csv"), "simulated")).containsExactly(0);
  }

  @Test
  void anEstimateAloneComesWithAWarning() {
    assertThat(solve(3, EXPERIMENT).succeeds().out())
        .contains("keeps something more", "start-values");
  }

  /** The first case is seen from the samples, and the second only under the policy. */
  @ParameterizedTest
  @ValueSource(strings = {"samples.inputs.lower=-2", "samples.inputs.lower=2"})
  void neitherAValidationNorACertificateIsGiven(String inputs) {
    assertRefused(solve(3, EXPERIMENT, inputs, VALIDATE, "system.workers=3", "system.batch=7"));
    // This one finds the journal of the first.
    assertRefused(solve(3, EXPERIMENT, inputs, VALIDATE, "system.workers=3", "system.batch=7"));
    assertRefused(solve(3, EXPERIMENT, inputs, CERTIFY));
    assertRefused(solve(3, EXPERIMENT, inputs, VALIDATE, "system.clock=k"));
  }

  @Test
  void whatChangesWithTimeIsValidatedOnceItHasAClock() {
    String kicked = "system.parameters={g: 0, kick: 1.25}";
    assertRefused(solve(3, EXPERIMENT, kicked, VALIDATE));
    solve(3, EXPERIMENT, kicked, VALIDATE, "system.clock=k").succeeds();
  }

  /** Under a constant policy this delay does nothing, so only the samples' inputs show it. */
  @Test
  void samplesFromAFileAreProbedFromToo() {
    String constant = EXPERIMENT.replace("linear, gain: [[0, -2, 0, 0]]", "constant, input: 0");
    assertRefused(solve(2, constant, VALIDATE));
    Path rows = folder.resolve("rows.csv");
    Cli.run("sample", folder.resolve("rig.yaml"), "--out", rows, "--allow-commands").succeeds();
    String fromFile =
        constant
            .replaceAll(
                "samples:\n(  .*\n)+",
                "samples: {file: rows.csv, state: [x1, x2, x3, x4], input: [u1], next: [y1, y2, y3,"
                    + " y4]}\n")
            .replace("{v: ", "{x2: ");
    assertRefused(solve(2, fromFile, VALIDATE));
    solve(2, fromFile, VALIDATE, "system.parameters.delay=0").succeeds();
  }

  @ParameterizedTest
  @ValueSource(strings = {"{g: 0, delay: 45}", "{g: 0, fault: " + TIRES + "}"})
  void samplingWarnsOfALongDelayOrALateEffect(String parameters) {
    new Rig(3).in(folder);
    Object[] sample = {
      "sample",
      Cli.write(folder.resolve("rig.yaml"), EXPERIMENT),
      "--out=" + folder.resolve("rows.csv"),
      "--allow-commands",
      "--set=system.mode=co-simulation",
      "--set=system.parameters=" + parameters,
      "--set=problem.horizon=200"
    };
    assertThat(Cli.run(sample).succeeds().out()).contains("keeps something more");
  }

  private FmuFile rig(String parameters) {
    return FmuFile.of(new Rig(3).in(folder), 0.5)
        .with("inputs", "[thrust]")
        .with("parameters", parameters);
  }

  private static double[] validate(FmuFile file, Policy policy, int horizon) {
    try (FmuFile.Plant plant = file.open()) {
      ReachProblem problem = ReachProblem.safety(horizon, Regions.everywhere());
      return Validation.run(plant, problem, policy, Starts.at(100, 0, 0, 0), 20, 1).frequencies();
    }
  }

  /** Holds the ball at a height, against a gravity of 10. */
  private static Policy hover(double height) {
    return Policies.linear(new double[][] {{-0.5, -1.2, 0, 0}}, new double[] {10 + height / 2});
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "co-simulation"})
  void fromJavaWhatShowsLateIsRefusedOnlyIfTheHorizonReachesIt(String mode) {
    FmuFile tiring = rig("{fault: " + TIRES + "}").with("mode", mode);
    assertThat(validate(tiring, hover(110), 181)).containsExactly(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> validate(tiring, hover(110), 182))
        .withMessageContainingAll("rig.fmu", "in step 182", "start-values");
  }

  @Test
  void aLatchThatOnlyThePolicyReachesIsFound() {
    FmuFile latching = rig("{fault: " + LATCHES + "}");
    assertThat(validate(latching, hover(150), 40)).containsExactly(1);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> validate(latching, hover(210), 40))
        .withMessageContaining("keeps something more");
  }

  @Test
  void aRunThatFailsOnlyWhenUnbrokenIsFound() {
    FmuFile stalling = rig("{fault: " + STALLS + "}");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> validate(stalling, hover(100), 9))
        .withMessageContaining("step 5, at which an unbroken run failed");
  }

  @Test
  void aDelayIsFoundWhereOnlyNoiseMovesTheInput() {
    FmuFile delayed = rig("{delay: 0.5}");
    assertThat(validate(delayed, hover(100), 9)).containsExactly(1);
    for (String key : new String[] {"noise", "input-noise"}) {
      assertThatIllegalArgumentException()
          .isThrownBy(
              () -> validate(delayed.with(key, "{type: gaussian, std: 0.1}"), hover(100), 9))
          .withMessageContaining("keeps something more");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"model-exchange", "co-simulation"})
  void noiseAndAFixedParameterAsADisturbanceAreNoMemory(String mode) {
    FmuFile file =
        rig("{}")
            .with("mode", mode)
            .with("noise", "{type: gaussian, std: 0.1}")
            .with(
                "disturbances",
                "{wind: {type: gaussian, std: 1}, g: {type: uniform, lower: 9, upper: 11}}");
    assertThat(validate(file, hover(110), 60)).containsExactly(1);
  }
}
