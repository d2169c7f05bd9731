package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;
import us.hebi.matlab.mat.format.Mat5;

/** What {@code init --from} takes each column for. */
class DraftTest {
  private static final int ROWS = 240;

  @TempDir Path folder;

  private static final double[] LEVEL = new double[ROWS];

  static {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 1; i < ROWS; i++) {
      LEVEL[i] = 0.8 * LEVEL[i - 1] + 0.3 * valve(i - 1) + random.nextGaussian();
    }
  }

  private static int valve(int row) {
    return row / 7 % 3;
  }

  private static Arguments log(String head, IntFunction<String> row, String samples) {
    return Arguments.of(
        samples,
        head + IntStream.range(0, ROWS).mapToObj(row).collect(Collectors.joining("\n", "", "\n")));
  }

  static Stream<Arguments> logs() {
    return Stream.of(
        log(
            "Date/Time,power,setpoint\n",
            i -> Text.format("14 03 2026 %d:%02d,%s,%d", i / 60, i % 60, LEVEL[i], valve(i)),
            "{state: [power], input: [setpoint], time: Date/Time}"),
        log(
            "sampling_time,input,y\n",
            i -> i * 1e-5 + "," + LEVEL[i] + "," + valve(i),
            "{state: [y], input: [input], time: sampling_time}"),
        log(
            "Date;Time;Level;Dead time\n",
            i ->
                Text.format(
                    "14.03.2026;%d:%02d;%s;%s", i / 60, i % 60, LEVEL[i], LEVEL[ROWS - 1 - i]),
            "{state: [Level, Dead time], time: Time}"),
        log(
            "pump,t,level\n",
            i -> i % 3 + 11 + "," + i / 3 + "," + LEVEL[i],
            "{state: [level], episode: pump, time: t}"),
        log(
            "",
            i -> i / 40 + 1 + " " + (i % 40 + 1) + " " + LEVEL[i],
            "{state: [3], episode: 1, time: 2}"),
        log("Machine No,level\n", i -> i * 7 % 5 + "," + LEVEL[i], "{state: [level]}"),
        log("t,level\n", i -> i / 10 + "," + LEVEL[i], "{state: [level]}"),
        log(
            "t,Sensor,reading,quality\n",
            i ->
                i / 2
                    + (i % 2 == 0 ? ",level," + LEVEL[i / 2] : ",valve," + valve(i / 2))
                    + ",Good",
            "{tags: {name: Sensor, value: reading}, state: [level], input: [valve], time: t}"),
        log(
            "t,level,valve\n",
            i -> i + (i % 2 == 0 ? "," + LEVEL[i / 2] + "," : ",," + valve(i / 2)),
            "{state: [level], input: [valve], time: t, resample: 2}"),
        log(
            "",
            i ->
                Text.format(
                    "{\"obs\": {\"q\": [%s, %s]}, \"action\": %d, \"reward\": %s, \"frame_index\":"
                        + " %d, \"episode_index\": %d, \"task\": \"lift\"}",
                    LEVEL[i], LEVEL[ROWS - 1 - i], valve(i), -LEVEL[i], i % 40, i / 40),
            "{state: [obs.q], input: [action], episode: episode_index, time: frame_index}"),
        log(
            "\"t\" \"level\" \"heat\"\n",
            i -> "\"" + (i + 1) + "\" " + i + " " + LEVEL[i] + " " + LEVEL[ROWS - 1 - i],
            "{state: [level], input: [heat], time: t}"),
        log(
            "ts,turbine,rated,temp,spare,pitch.OP\n",
            i ->
                Text.format(
                    "2026-03-14 %d:%02d,%d,%d,%s,21.6%d,%d",
                    i / 240, i / 4, i % 4 + 1, i % 2 * 500, LEVEL[i], i / 5 % 2, valve(i / 4)),
            "{state: [temp], input: [pitch.OP], episode: turbine, time: ts}"),
        log(
            "t,x1,y1\n",
            i -> i + "," + LEVEL[i] + "," + LEVEL[ROWS - 1 - i],
            "{state: [x1, y1], time: t}"),
        log(
            "t,x1,y1\n",
            i -> i + "," + LEVEL[i] + "," + LEVEL[(i + 1) % ROWS],
            "{state: [x1], next: [y1]}"),
        log(
            "t,mode,level,reading\n",
            i ->
                i
                    + (i / 50 % 2 == 0 ? ",auto," : ",manual,")
                    + LEVEL[i]
                    + ","
                    + LEVEL[ROWS - 1 - i],
            "{state: [level, reading], time: t}"),
        log(
            "level,__index_level_0__\n",
            i -> LEVEL[i] + "," + (i + 0.01 * LEVEL[i]),
            "{state: [level], time: __index_level_0__}"),
        log("level,done\n", i -> LEVEL[i] + "," + (i % 20 == 19), "{state: [level], done: done}"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("logs")
  void theColumnsAreGuessed(String samples, String text) {
    assertThat(drafted(Cli.write(folder.resolve("log"), text)))
        .isEqualTo(Parser.value("test", "samples", samples).plain());
  }

  @Test
  void arraysAreGuessedByNameAndLength() throws IOException {
    var states = Mat5.newMatrix(ROWS, 2);
    var inputs = Mat5.newMatrix(ROWS - 1, 1);
    for (int i = 0; i < ROWS - 1; i++) {
      states.setDouble(i, 0, LEVEL[i]);
      states.setDouble(i, 1, LEVEL[ROWS - 1 - i]);
      inputs.setDouble(i, valve(i));
    }
    Path file = folder.resolve("log.mat");
    Mat5.writeToFile(
        Mat5.newMatFile()
            .addArray("gain", Mat5.newScalar(3))
            .addArray("rig", Mat5.newStruct().set("pose", states).set("drive", inputs)),
        file.toFile());
    assertThat(drafted(file))
        .isEqualTo(Map.of("state", List.of("rig.pose"), "input", List.of("rig.drive")));
  }

  @ParameterizedTest
  @CsvSource({"joint, joint1.pos joint2.pos", "run, run*.pos"})
  void numberedGroupsBesideAnArrayAreEpisodesOnlyByName(String stem, String states)
      throws IOException {
    var file = Mat5.newMatFile().addArray("gain", Mat5.newScalar(3));
    for (int group = 1; group <= 2; group++) {
      var positions = Mat5.newMatrix(ROWS, 1);
      for (int i = 0; i < ROWS; i++) {
        positions.setDouble(i, LEVEL[(i + 50 * group) % ROWS]);
      }
      file.addArray(stem + group, Mat5.newStruct().set("pos", positions));
    }
    Mat5.writeToFile(file, folder.resolve("log.mat").toFile());
    assertThat(drafted(folder.resolve("log.mat")))
        .isEqualTo(Map.of("state", List.of(states.split(" "))));
  }

  @Test
  void aListWithAnEmptyColumnIsNamed() {
    String text =
        Arrays.stream(LEVEL)
            .mapToObj(x -> "{\"obs\": [" + x + ", null]}\n")
            .collect(Collectors.joining());
    Path log = Cli.write(folder.resolve("log.jsonl"), text);
    assertThat(Cli.run("init", "--from", log, "--out", folder.resolve("draft.yaml")).err())
        .contains("a column of obs has no numbers");
  }

  @Test
  void aLogThatIsTooShortGetsItsDraftAndIsToldSo() {
    Path draft = folder.resolve("short.yaml");
    assertThat(
            Cli.run(
                    "init",
                    "--from",
                    Cli.write(folder.resolve("short.csv"), "level\n1.5\n2\n4.5\n3\n"),
                    "--out",
                    draft)
                .succeeds()
                .out())
        .contains("does not run yet", "at least 12");
    assertThat(draft).content().contains("state: [\"level\"]");
  }

  private Object drafted(Path log) {
    Path draft = folder.resolve("draft.yaml");
    assertThat(Cli.run("init", "--from", log, "--out", draft).succeeds().out())
        .doesNotContain("WARNING");
    return ((Node.Mapping) Parser.file(draft).entries().get("samples")).without("file").plain();
  }
}
