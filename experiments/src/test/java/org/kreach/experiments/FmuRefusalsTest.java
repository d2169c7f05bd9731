package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.kreach.io.internal.files.Archive;

/** FMUs that cannot serve, from the command line. */
@EnabledOnOs(OS.LINUX)
class FmuRefusalsTest {
  private static final String EXPERIMENT =
      """
      system: {type: fmu, file: rig.fmu, sampling-time: 0.5}
      samples:
        count: 40
        states: {type: uniform, lower: 50, upper: 60}
        inputs: {type: uniform, lower: 2.5, upper: 2.5}
      problem: {type: safety, horizon: 6, safe: {type: box, lower: 0, upper: 99}}
      """;

  @TempDir Path folder;

  private Cli sample(Rig rig, String... settings) {
    rig.in(folder);
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "sample",
                    Cli.write(folder.resolve("rig.yaml"), EXPERIMENT),
                    "--out",
                    folder.resolve("rows.csv"),
                    "--allow-commands"),
                Arrays.stream(settings).map(setting -> "--set=system." + setting))
            .toArray());
  }

  @Test
  void nativeCodeNeedsTheFlagAndCheckLoadsNone() {
    new Rig(2).with("binaries/linux64/rig.so", "not a library").in(folder);
    Path file =
        Cli.write(
            folder.resolve("rig.yaml"),
            EXPERIMENT
                + "policy: {type: constant, input: 0}\nevaluate: [[55]]\nsweep: {seeds: [1]}");
    Cli.run("run", file, "--out", folder).isRefused("rig.yaml:1", "--allow-commands");
    Cli.run("sweep", file, "--out", folder).isRefused("--allow-commands");
    assertThat(Cli.run("check", file).succeeds().out()).contains("4 states, 2 inputs");
    Cli.solve(file, "--allow-commands")
        .isRefused("rig.fmu: binaries/linux64/rig.so cannot be loaded");
  }

  @ParameterizedTest
  @CsvSource({
    "2, model-exchange, 1, fmi2GetDerivatives failed",
    "2, co-simulation, 2, fmi2DoStep failed",
    "3, model-exchange, 2, fmi3GetContinuousStateDerivatives failed",
    "3, co-simulation, 1, fmi3DoStep failed"
  })
  void aFailingStepComesWithTheFmusLog(int version, String mode, int fault, String cause) {
    sample(
            new Rig(version),
            "mode=" + mode,
            "parameters={label: pump, gear: 3, fault: " + fault + "}")
        .isRefused("rig.fmu", cause, "under input [2.5, 2.5]", "pump overheats at 2.5 in gear 3");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("rig.fmu", "rig.yaml");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          mode=co-simulation  | parameters.fault=3       | 'h' cannot be set: it starts at 7
          mode=co-simulation  | parameters.fault=5       | it ended the simulation
          workers=1           | parameters.fault=5       | it ended the simulation
          workers=1           | parameters.fault=8       | chatters
          workers=0           | batch=1                  | workers must be between 1 and 1024
          states=[h, v]       | batch=1                  | leaves out [z[1], z[2]]
          states=[h, v, 'z[3]'] | batch=1                | 'z' has the size [2]
          states=[h, height]  | batch=1                  | 'height' is used twice
          inputs=[trust]      | batch=1                  | the nearest is 'thrust'
          inputs=[label]      | batch=1                  | no number
          inputs=['der(h)']   | batch=1                  | 'der(h)' cannot be set
          batch=1             | parameters.gear=1.5      | parameters.gear: it has the type Int16
          batch=1             | parameters.gear=40000    | cannot hold 40000
          batch=1             | parameters.rate=[1, 2, 3] | 3 numbers, but needs 2
          batch=1             | parameters.g=heavy       | expected a number
          """)
  void theCauseIsNamed(String first, String second, String cause) {
    sample(new Rig(3), first, second).isRefused(cause);
  }

  @Test
  void aFileThatCannotServeIsRefusedBeforeItIsUnpacked() {
    sample(new Rig(2).renaming(name -> name.replace("linux64/rig.so", "win64/rig.dll")))
        .isRefused("rig.fmu", "no binary for this platform", "it has binaries/win64/rig.dll");
    sample(new Rig(2).replacing("\"2.0\"", "\"1.0\"")).isRefused("export it for FMI 2 or 3");
    sample(new Rig(2).replacing("</ModelVariables>", ""))
        .isRefused("rig.fmu: modelDescription.xml: line");
    sample(new Rig(2).replacing("<CoSim.*", ""), "mode=co-simulation")
        .isRefused("does not offer co-simulation");
    sample(new Rig(2).renaming(name -> "rig/" + name)).isRefused("no modelDescription.xml");
    sample(new Rig(2).replacing("rig-token", "other"))
        .isRefused("fmi2Instantiate gave no instance");
    for (String name : List.of("../outside", "a\\..\\..\\outside", folder + "/outside")) {
      sample(new Rig(3).with(name, "x")).isRefused("outside its folder");
    }
    Path secret = Cli.write(folder.resolve("secret.txt"), "secret");
    sample(
            new Rig(3)
                .replacing(
                    "<fmiModelD",
                    "<!DOCTYPE a [<!ENTITY e SYSTEM '" + secret.toUri() + "'>]><fmiModelD"))
        .isRefused("DOCTYPE");
  }

  @Test
  void anArchiveStaysWithinItsLimitAndItsDeclaredSizes() throws IOException {
    Path file = new Rig(2).with("big", "x".repeat(1 << 20)).in(folder);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Archive.unpack(file, folder.resolve("a"), 1 << 20))
        .withMessageContaining("limit");
    assertThat(folder.resolve("a")).doesNotExist();
    // The last record of the central directory: 46 bytes and the name, before the 22 that end the
    // file.
    byte[] bytes = Files.readAllBytes(file);
    java.nio.ByteBuffer.wrap(bytes)
        .order(java.nio.ByteOrder.LITTLE_ENDIAN)
        .putInt(bytes.length - 22 - 49 + 24, 10);
    Files.write(file, bytes);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Archive.unpack(file, folder.resolve("a"), 1 << 20))
        .withMessageContaining("larger than it declares");
    assertThat(folder.resolve("a/big")).hasSize(10);
  }

  @Test
  void backslashesInAnArchiveAreRead() {
    sample(new Rig(2).renaming(name -> name.replace('/', '\\'))).succeeds();
  }

  @Test
  void whatARestartLosesIsWarnedOf() {
    assertThat(sample(new Rig(2)).succeeds().out()).doesNotContain("WARNING");
    assertThat(sample(new Rig(2), "parameters.kick=1.25").succeeds().out())
        .contains("keeps something more", "add the key clock");
    assertThat(sample(new Rig(2), "parameters.kick=1.25", "clock=k").succeeds().out())
        .doesNotContain("WARNING");
  }
}
