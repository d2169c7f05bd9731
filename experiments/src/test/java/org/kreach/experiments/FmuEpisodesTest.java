package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.EpisodicSystem.Status;

/** FMUs that are only reset and stepped. */
@EnabledOnOs(OS.LINUX)
class FmuEpisodesTest {
  private static final int QUIET = 2;
  private static final int BLOWS_UP = 7;
  private static final int LANDS = 18;
  private static final int OVERLOADS = 19;
  private static final int HANGS = 20;
  private static final int DIES_QUIETLY = 21;
  private static final int FEIGNS_RESET = 22;

  /** The thrust acts a step late, so the speed goes v, v, 0, -v, -v. */
  private static final String EXPERIMENT =
      """
      seed: 1
      system: {type: fmu, protocol: episodes, file: rig.fmu, sampling-time: 0.5, states: [v]}
      samples: {count: 200, inputs: {type: uniform, lower: -2, upper: 2}}
      problem: {type: safety, horizon: 4, safe: {type: box, lower: -0.3, upper: 9}}
      policy: {type: linear, gain: [[-2]]}
      evaluate: resets
      validate: {runs: 400}
      """;

  private static final String DRAWN = "system.parameters.v={type: uniform, lower: 0, upper: 1}";

  @Retention(RetentionPolicy.RUNTIME)
  @ParameterizedTest
  @CsvSource({"2, model-exchange", "3, model-exchange", "2, co-simulation", "3, co-simulation"})
  @interface InEachMode {}

  @TempDir Path folder;

  /** It starts at a height of 100 without gravity, and its one input has a delay of 0.5. */
  private static Rig delayed(Rig rig) {
    return rig.with("resources/note.txt", "1 100  7 0  17 0.5  19 0")
        .replacing("(\"wind\".*)\"input\"", "$1\"parameter\" variability=\"tunable\"");
  }

  private static Rig offering(int version, String mode) {
    return delayed(new Rig(version))
        .replacing(mode.equals("co-simulation") ? "<ModelExchange.*" : "<CoSimulation.*", "");
  }

  private Cli solve(String experiment, String... settings) {
    return Cli.solve(
        Cli.write(folder.resolve("rig.yaml"), experiment),
        Stream.concat(Stream.of("--allow-commands"), Arrays.stream(settings))
            .toArray(String[]::new));
  }

  private double value(String column) {
    return Cli.column(folder.resolve("out/values.csv"), column)[0];
  }

  private FmuFile file(Rig rig) {
    return FmuFile.of(rig.in(folder), 0.5).with("states", "[h, v]");
  }

  /** The reading after these thrusts. */
  private static double[] after(EpisodicSystem system, long seed, double... thrusts) {
    try (var episode = system.reset(seed)) {
      for (double thrust : thrusts) {
        assertThat(episode.step(new double[] {thrust})).isEqualTo(Status.RUNNING);
      }
      return episode.reading();
    }
  }

  /** Only the first three thrusts act in time, and a plan that missed the delay would overshoot. */
  @InEachMode
  void aDelayThatTransitionsRefuseIsSteeredWithDefaultKeys(int version, String mode) {
    offering(version, mode).in(folder);
    solve(
            EXPERIMENT,
            "system.protocol=transitions",
            "samples.states={type: uniform, lower: 0, upper: 1}",
            "evaluate=[[0.5]]")
        .isRefused("protocol: episodes");
    solve(
            EXPERIMENT,
            "problem={type: terminal-hitting, horizon: 4, safe: {type: box, lower: -3, upper: 3},"
                + " target: {type: box, lower: 0.8, upper: 1.2}}",
            "policy={type: maximal, inputs: {type: box, lower: -2, upper: 2}}",
            "validate.runs=20")
        .succeeds();
    assertThat(value("probability")).isGreaterThan(0.95);
    assertThat(value("simulated")).isEqualTo(1);
  }

  @InEachMode
  void drawnStartsGiveTheClosedForm(int version, String mode) {
    offering(version, mode).in(folder);
    solve(EXPERIMENT, DRAWN, "samples.count=800").succeeds();
    assertThat(value("probability")).isCloseTo(0.3, within(0.1));
    assertThat(value("simulated")).isCloseTo(0.3, within(0.07));
  }

  @InEachMode
  void anEpisodeKeepsItsStartAndItsLoad(int version, String mode) {
    String parameters =
        "{h: {type: uniform, lower: 100, upper: 110}, gear: 2, g: {type: uniform, lower: 1, upper:"
            + " 2}}";
    try (var plant = file(offering(version, mode)).with("parameters", parameters).openEpisodes()) {
      assertThat(plant.stateNames()).containsExactly("h", "v");
      assertThat(plant.inputNames()).containsExactly("thrust");
      for (int seed = 0; seed < 3; seed++) {
        double start = after(plant, seed)[0];
        double g = -2 * after(plant, seed, 3)[1];
        assertThat(start).isBetween(100.0, 110.0).isNotEqualTo(after(plant, seed + 1)[0]);
        assertThat(g).isBetween(1.0, 2.0).isNotEqualTo(-2 * after(plant, seed + 1, 3)[1]);
        assertThat(after(plant, seed, 3, 7))
            .containsExactly(new double[] {start - g / 2 + 0.75, 3 - g}, within(1e-8));
      }
    }
  }

  /** Four steps of a push add up, less the one that is delayed; noise on a reading does not. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2 | model-exchange | disturbances | {wind: {type: gaussian, std: 2}} | 4
          3 | co-simulation  | disturbances | {wind: {type: gaussian, std: 2}} | 4
          3 | model-exchange | input-noise  | {type: gaussian, std: 2}         | 3
          2 | co-simulation  | noise        | {type: gaussian, std: 1}         | 1
          """)
  void noiseHasItsVariance(int version, String mode, String key, String noise, double variance) {
    try (var plant = file(offering(version, mode)).with(key, noise).openEpisodes()) {
      double[] speeds =
          IntStream.range(0, 600).mapToDouble(seed -> after(plant, seed, 0, 0, 0, 0)[1]).toArray();
      assertThat(Arrays.stream(speeds).map(v -> v * v).sum() / speeds.length)
          .isCloseTo(variance, within(0.15 * variance));
      assertThat(after(plant, 7, 0, 0, 0, 0)[1]).isEqualTo(speeds[7]);
    }
  }

  @InEachMode
  void anFmuThatEndsTheSimulationIsDone(int version, String mode) {
    FmuFile file = file(offering(version, mode)).with("parameters", "{fault: " + LANDS + "}");
    try (var plant = file.openEpisodes();
        var episode = plant.reset(1)) {
      double[] thrust = {2};
      assertThat(List.of(episode.step(thrust), episode.step(thrust), episode.step(thrust)))
          .containsExactly(Status.RUNNING, Status.RUNNING, Status.DONE);
      assertThat(episode.reading()).containsExactly(new double[] {101, 2}, within(1e-8));
      assertThatIllegalArgumentException()
          .isThrownBy(() -> episode.step(thrust))
          .withMessageContaining("has ended");
    }
  }

  @Test
  void equationsThatBlowUpFailTheEpisode() {
    FmuFile file =
        file(offering(3, "model-exchange")).with("parameters", "{z: 9, fault: " + BLOWS_UP + "}");
    try (var plant = file.openEpisodes();
        var episode = plant.reset(1)) {
      assertThat(episode.step(new double[1])).isEqualTo(Status.FAILED);
    }
  }

  @InEachMode
  void anFmuThatLogsNothingIsAskedAgainWithLoggingOn(int version, String mode) {
    offering(version, mode).in(folder);
    solve(EXPERIMENT, "system.parameters={label: pump, fault: " + QUIET + "}")
        .isRefused("rig.fmu", "failed, in step 1 of the episode with seed", "pump overheats");
  }

  @ParameterizedTest
  @CsvSource({
    "2, co-simulation, " + OVERLOADS + ", fmi2DoStep failed",
    "3, model-exchange, " + OVERLOADS + ", Derivatives failed",
    "3, co-simulation, " + HANGS + ", did not return within the timeout of 3 s",
    "2, model-exchange, " + HANGS + ", did not return within the timeout of 3 s"
  })
  void aFaultIsNamedAndTheFinishedEpisodesAreKept(int version, String mode, int fault, String cause)
      throws IOException {
    offering(version, mode).in(folder);
    String[] settings = {
      "system.parameters={label: '%s', fault: %d, h: {type: uniform, lower: 100, upper: 205}}"
          .formatted(folder, fault),
      DRAWN,
      "system.workers=1",
      "system.timeout=3"
    };
    try {
      solve(EXPERIMENT, settings)
          .isRefused("rig.fmu", cause, "[h, v] = [", "under input", "the rope is too short");
    } finally {
      Cli.write(folder.resolve("go"), "");
    }
    Cli resumed = solve(EXPERIMENT, settings).succeeds();
    assertThat(resumed.err()).containsIgnoringCase("resum");
    String values = Files.readString(folder.resolve("out/values.csv"));
    assertThat(solve(EXPERIMENT, settings).succeeds().err()).doesNotContainIgnoringCase("resum");
    assertThat(folder.resolve("out/values.csv")).hasContent(values);
  }

  /** One of these FMUs keeps its state through a reset, and the other allows one instance. */
  @ParameterizedTest
  @CsvSource({"2, false, " + FEIGNS_RESET, "3, true, 0"})
  void workersChangeNoResult(int version, boolean once, int fault) throws IOException {
    delayed(new Rig(version, once)).in(folder);
    String noisy =
        EXPERIMENT.replace(
            "states: [v]",
            "states: [v], noise: {type: gaussian, std: 0.01}, parameters: {fault: "
                + fault
                + "}, disturbances: {wind: {type: gaussian, std: 0.1}}");
    solve(noisy, DRAWN, "system.workers=1").succeeds();
    String values = Files.readString(folder.resolve("out/values.csv"));
    assertThat(value("simulated")).isBetween(0.1, 0.5);
    solve(noisy, DRAWN, "system.workers=2").succeeds();
    assertThat(folder.resolve("out/values.csv")).hasContent(values);
  }

  /** A kick in the third step adds 1 to the speed, which no reading foretells. */
  @Test
  void aClockLetsTheModelLearnWhatHappensAtATime() {
    offering(3, "model-exchange").in(folder);
    solve(
            EXPERIMENT,
            "system.parameters={kick: 1.25, delay: 0}",
            DRAWN,
            "system.clock=k",
            "samples.count=800",
            "policy={type: constant, input: 0}",
            "problem.safe.upper=1.6")
        .succeeds();
    assertThat(value("probability")).isCloseTo(0.6, within(0.1));
    assertThat(value("simulated")).isCloseTo(0.6, within(0.07));
  }

  @Test
  void episodesTakeTurnsWithOneInstance() {
    try (var plant = file(delayed(new Rig(3, true))).openEpisodes()) {
      CompletableFuture<double[]> other;
      try (var episode = plant.reset(1)) {
        other = CompletableFuture.supplyAsync(() -> after(plant, 2, 4, 0));
        assertThatIllegalArgumentException()
            .isThrownBy(() -> plant.reset(3))
            .withMessageContaining("one instance in a process");
        episode.step(new double[] {2});
        episode.step(new double[] {0});
        assertThat(episode.reading()[1]).isEqualTo(1);
      }
      assertThat(other.join()[1]).isEqualTo(2);
    }
  }

  @Test
  void closingTheFmuEndsAnOpenEpisodeAndItsTurn() {
    FmuFile file = file(delayed(new Rig(3, true)));
    var plant = file.openEpisodes();
    var episode = plant.reset(1);
    plant.close();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> episode.step(new double[1]))
        .withMessageContaining("has ended");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> plant.reset(1))
        .withMessageContaining("closed");
    try (var again = file.openEpisodes()) {
      assertThat(after(again, 1)).containsExactly(100, 0);
    }
  }

  @Test
  void theOutputsAreReadUnlessOthersAreNamed() {
    try (var outputs = FmuFile.of(new Rig(2).in(folder), 1).openEpisodes();
        var without = FmuFile.of(new Rig(3).in(folder), 1).openEpisodes()) {
      assertThat(outputs.stateNames()).containsExactly("height");
      assertThat(without.stateNames()).containsExactly("h", "v", "z[1]", "z[2]");
    }
  }

  @Test
  void coSimulationNeedsNoSoundListOfDerivatives() {
    FmuFile file = file(delayed(new Rig(2)).replacing(" derivative=\"1\"", ""));
    try (var plant = file.openEpisodes()) {
      assertThat(after(plant, 1, 2, 0)).containsExactly(100.25, 1);
    }
    assertThatIllegalArgumentException()
        .isThrownBy(file::open)
        .withMessageContainingAll("rig.fmu", "not of what", "protocol: episodes");
    assertThatIllegalArgumentException()
        .isThrownBy(file.with("mode", "model-exchange")::openEpisodes)
        .withMessageContaining("not of what");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          inputs=[g]                                         | 'g' is fixed once the FMU has started
          inputs=[v]                                         | 'v' is fixed once the FMU has started
          states=[speed]                                     | no variable 'speed'
          parameters.n={type: uniform, lower: 1, upper: 3}   | 'n' is structural
          parameters.z={type: uniform, lower: 1, upper: 3}   | name an array's entries one by one
          parameters.label={type: gaussian, std: 1}          | no number
          parameters.queued={type: gaussian, std: 1}         | 'queued' cannot be set
          parameters.g={type: gausian, std: 1}               | gaussian
          parameters.g={type: gaussian, std: -1}             | parameters.g
          parameters.g={type: sobol, lower: 0, upper: 1}     | must be random
          start-values={h: start_h}                          | is for protocol: transitions
          timeout=0                                          | timeout must be
          clock=v                                            | a state or an input already
          """)
  void theCauseIsNamed(String setting, String cause) {
    delayed(new Rig(3)).in(folder);
    solve(EXPERIMENT, "system." + setting).isRefused(cause);
  }

  @ParameterizedTest
  @ValueSource(strings = {"system.timeout=5", DRAWN})
  void keysOfEpisodesPointToTheProtocol(String setting) {
    delayed(new Rig(3)).in(folder);
    solve(EXPERIMENT, "system.protocol=transitions", setting).isRefused("protocol: episodes");
  }

  @Test
  void aBinaryThatMissesPythonGetsAnInterpreterThatOutlivesIt() {
    Cli.program("python3");
    FmuFile file = file(Rig.inPython()).with("inputs", "[thrust]").with("parameters", "{h: 9}");
    try (var second = file.openEpisodes()) {
      try (var first = file.openEpisodes()) {
        assertThat(after(first, 1, 0)).containsExactly(8.5, -2);
      }
      assertThat(after(second, 1, 2)).containsExactly(8.75, -1);
    }
  }

  @Test
  void anExportOfPythonFmuLogsFromTheStart() {
    delayed(new Rig(2))
        .replacing("modelName", "generationTool=\"PythonFMU 0.7\" modelName")
        .in(folder);
    solve(EXPERIMENT, "system.parameters={label: '" + folder + "', fault: " + DIES_QUIETLY + "}")
        .isRefused("failed fatally", "the heap is corrupt");
  }
}
