package org.kreach.data.internal.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.kreach.data.internal.logs.Logs.codes;
import static org.kreach.data.internal.logs.Logs.refusal;
import static org.kreach.data.internal.logs.Logs.steps;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.kreach.core.internal.linear.Matrix;

/** MAT files of version 4, and the results of Modelica tools that are written in it. */
class ModelicaTest {
  private Logs logs;

  @BeforeEach
  void open(@TempDir Path folder) {
    logs = new Logs(folder);
  }

  /** The precision is 0 for doubles, 1 for floats, 2 for whole numbers and 5 for text. */
  private static byte[] variable(ByteOrder order, String name, int precision, double[][] columns) {
    int entries = columns.length * columns[0].length;
    ByteBuffer out = ByteBuffer.allocate(21 + name.length() + 8 * entries).order(order);
    out.putInt(
            (order == ByteOrder.BIG_ENDIAN ? 1000 : 0) + 10 * precision + (precision == 5 ? 1 : 0))
        .putInt(columns[0].length)
        .putInt(columns.length)
        .putInt(0)
        .putInt(name.length() + 1)
        .put(Logs.utf8(name + "\0"));
    Arrays.stream(columns)
        .flatMapToDouble(Arrays::stream)
        .forEach(
            value -> {
              switch (precision) {
                case 0 -> out.putDouble(value);
                case 1 -> out.putFloat((float) value);
                case 2 -> out.putInt((int) value);
                default -> out.put((byte) value);
              }
            });
    return Arrays.copyOf(out.array(), out.position());
  }

  private static double[][] texts(String... each) {
    return Arrays.stream(each)
        .map(text -> String.format("%-12s", text).chars().asDoubleStream().toArray())
        .toArray(double[][]::new);
  }

  private static double[][] turned(double[][] rows) {
    return Matrix.ofRows("rows", rows).transpose().toArray();
  }

  private static byte[] joined(byte[]... parts) {
    ByteArrayOutputStream all = new ByteArrayOutputStream();
    Arrays.stream(parts).forEach(all::writeBytes);
    return all.toByteArray();
  }

  /** Each row is a time, x, and the negative of the alias y. */
  private static byte[] result(String layout, double[]... rows) {
    ByteOrder order = ByteOrder.LITTLE_ENDIAN;
    UnaryOperator<double[][]> stored =
        matrix -> layout.equals("binTrans") ? matrix : turned(matrix);
    return joined(
        variable(order, "Aclass", 5, turned(texts("Atrajectory", "1.1", "", layout))),
        variable(order, "name", 5, stored.apply(texts("time", "x", "der(a.y[1])", "gain"))),
        variable(
            order,
            "dataInfo",
            2,
            stored.apply(
                new double[][] {{0, 1, 0, -1}, {2, 2, 0, -1}, {2, -3, 0, -1}, {1, 2, 0, 0}})),
        variable(order, "data_1", 0, stored.apply(new double[][] {{0, 7}, {4, 7}})),
        variable(order, "data_2", 1, stored.apply(rows)));
  }

  @Test
  void version4ReadsInEitherByteOrder() {
    for (ByteOrder order : List.of(ByteOrder.LITTLE_ENDIAN, ByteOrder.BIG_ENDIAN)) {
      byte[] file =
          joined(
              variable(order, "x", 0, new double[][] {{1, 2, 3, 4}, {5, 6, 7, 8}}),
              variable(order, "run", 5, turned(texts("first", "first", "second", "second"))));
      assertThat(steps(logs.file(file, "episode: run"))).isEqualTo("1,5>2,6 3,7>4,8");
      assertThat(refusal(logs.file(Arrays.copyOf(file, 50)))).contains("truncated");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"binTrans", "binNormal"})
  void aliasesParametersAndEventsAreResolved(String layout) {
    byte[] file =
        result(
            layout,
            new double[][] {
              {0, 1, 5},
              {1, 2, 6},
              {2, 9, 9},
              {2, 3, 7},
              {2.4, 9, 9},
              {2.4, 9, 9},
              {3, 4, 8},
              {4, 5, 0},
              {4, 5, 0}
            });
    KeyedLog log = logs.file(file, "time: Time", "input: [gain, 'der(a.y[1])']");
    assertThat(steps(log)).isEqualTo("1+7,-5>2 2+7,-6>3 3+7,-7>4 4+7,-8>5");
    assertThat(codes(log)).doesNotContain("time-jump", "uneven-time");
  }

  @Test
  void aSampledControllerMakesAnEventOfNearlyEveryRow() {
    byte[] file =
        result(
            "binTrans",
            new double[][] {
              {0, 1, 0}, {1, 9, 0}, {1, 2, 0}, {2, 9, 0}, {2, 3, 0}, {3, 9, 0}, {3, 4, 0}, {4, 5, 0}
            });
    assertThat(steps(logs.file(file, "time: time"))).isEqualTo("1>2 2>3 3>4 4>5");
  }

  /** Outputs are a second apart. Each event is at the same phase of its interval. */
  @ParameterizedTest
  @ValueSource(strings = {"0.3", "0.3 0.6", "0.995", "0.4 1"})
  void eventsAsFrequentAsTheOutputsDoNotPassForThem(String phases) {
    List<double[]> rows = new ArrayList<>(List.of(new double[][] {{0, 1, 0}}));
    for (int second = 0; second < 4; second++) {
      for (String phase : phases.split(" ")) {
        double time = second + Double.parseDouble(phase);
        rows.addAll(Collections.nCopies(phase.equals("1") ? 1 : 2, new double[] {time, 9, 0}));
      }
      rows.add(new double[] {second + 1, second + 2, 0});
    }
    assertThat(steps(logs.file(result("binTrans", rows.toArray(double[][]::new)), "time: time")))
        .isEqualTo("1>2 2>3 3>4 4>5");
  }
}
