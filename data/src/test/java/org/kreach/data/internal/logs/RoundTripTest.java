package org.kreach.data.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;

import io.jhdf.HdfFile;
import io.jhdf.WritableHdfFile;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import us.hebi.matlab.mat.format.Mat5;

/** Whatever numbers are written, in whatever way, are read back to the last bit. */
class RoundTripTest {
  private static final int ROUNDS = 25;
  private static final List<String> DATES =
      List.of(
          "yyyy-MM-dd'T'HH:mm:ss",
          "M/d/yyyy h:mm:ss a",
          "dd/MM/yy HH:mm",
          "dd.MM.yyyy HH:mm",
          "d MMM yyyy HH:mm",
          "yyyyMMdd'T'HHmmss",
          "EEE, d MMMM yyyy HH:mm:ss",
          "MMM d HH:mm:ss");

  @TempDir Path folder;

  private static Matrix numbers(RandomGenerator random) {
    return Matrix.fill(
        random.nextInt(6, 30),
        random.nextInt(1, 5),
        (i, j) -> random.nextGaussian() * Math.pow(10, random.nextInt(-12, 12)));
  }

  private static List<String> names(Matrix rows) {
    return Dataset.numbered("c", rows.cols);
  }

  private static String line(double[] row, String separator) {
    return Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(separator));
  }

  private static <T> T any(RandomGenerator random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static void assertReads(KeyedLog log, Matrix rows) {
    Transitions read = log.read().transitions();
    assertThat(Matrix.of(read.states()).data).containsExactly(rows.slice(0, rows.rows - 1).data);
    assertThat(Matrix.of(read.next()).data).containsExactly(rows.slice(1, rows.rows).data);
  }

  @Test
  void text() {
    RandomGenerator random = new SplittableRandom(1);
    for (int round = 0; round < 4 * ROUNDS; round++) {
      Matrix rows = numbers(random);
      String separator = any(random, List.of(",", ";", "\t", "  ", "|"));
      String text =
          Stream.concat(
                  Stream.of(String.join(separator, names(rows))),
                  Arrays.stream(rows.toArray()).map(row -> line(row, separator)))
              .collect(Collectors.joining(any(random, List.of("\n", "\r\n", "\r"))));
      text =
          rows.cols > 1 && !separator.equals(",") && random.nextBoolean()
              ? text.replace('.', ',')
              : text;
      text =
          random.nextBoolean()
              ? text.replaceAll(separator.equals(",") ? "[-\\w.]+" : "[-\\w.,]+", "\"$0\"")
              : text;
      assertReads(
          new Logs(folder)
              .file(
                  text.getBytes(
                      Charset.forName(any(random, List.of("UTF-8", "UTF-16", "UTF-16LE")))),
                  "state: " + names(rows)),
          rows);
    }
  }

  @Test
  void datesInEitherOrderOfRows() {
    RandomGenerator random = new SplittableRandom(2);
    for (int round = 0; round < 4 * ROUNDS; round++) {
      DateTimeFormatter format = DateTimeFormatter.ofPattern(any(random, DATES), Locale.US);
      LocalDateTime start = LocalDateTime.of(2025, 1, 1, 0, 0).plusHours(random.nextInt(8760));
      List<String> lines =
          new ArrayList<>(
              IntStream.range(0, 40)
                  .mapToObj(i -> format.format(start.plusHours(i)) + ";" + i)
                  .toList());
      if (random.nextBoolean()) {
        Collections.reverse(lines);
      }
      assertReads(
          new Logs(folder).text("t;x|" + String.join("|", lines), "time: t", "resample: 3600"),
          Matrix.fill(40, 1, (i, j) -> i));
    }
  }

  @Test
  void arraysAndWorkbooks() throws IOException {
    RandomGenerator random = new SplittableRandom(3);
    Logs logs = new Logs(folder);
    Path file = folder.resolve("made");
    for (int round = 0; round < ROUNDS; round++) {
      Matrix rows = numbers(random);
      Matrix stored = random.nextBoolean() ? rows : rows.transpose();
      boolean fortran = random.nextBoolean();
      byte[] data =
          Logs.longs(
              Arrays.stream((fortran ? stored.transpose() : stored).data)
                  .mapToLong(Double::doubleToLongBits)
                  .toArray());
      assertReads(
          logs.file(
              Logs.zip(
                  Map.of(
                      "x.npy",
                      Logs.npy(
                          "'<f8'", "(" + stored.rows + ", " + stored.cols + ")", fortran, data)))),
          rows);

      var matrix = Mat5.newMatrix(stored.rows, stored.cols);
      IntStream.range(0, stored.data.length)
          .forEach(i -> matrix.setDouble(i / stored.cols, i % stored.cols, stored.data[i]));
      Files.deleteIfExists(file);
      Mat5.writeToFile(Mat5.newMatFile().addArray("x", matrix), file.toFile());
      assertReads(KeyedLog.of(file).state("x"), rows);

      Files.delete(file);
      try (WritableHdfFile out = HdfFile.write(file)) {
        out.putDataset("x", stored.toArray());
      }
      assertReads(KeyedLog.of(file).state("x"), rows);

      String sheet =
          String.join(",", names(rows))
              + Arrays.stream(rows.toArray())
                  .map(row -> "|" + line(row, ","))
                  .collect(Collectors.joining());
      assertReads(logs.file(Logs.xlsx(sheet), "state: " + names(rows)), rows);
    }
  }
}
