package org.kreach.data.internal.arrays;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.cells.ReadOptions.Layout;
import org.kreach.data.internal.records.Records;
import org.kreach.io.internal.files.Unpacked;

/**
 * The result file of Dymola and OpenModelica, which is a MAT file of version 4. {@code dataInfo}
 * tells where each name's values lie: in {@code data_1} for a parameter, or else in {@code data_2}.
 * Aliases share their values, and a negative index changes the sign.
 */
final class Modelica {
  /** Rows closer than this share of the mean step are the two sides of one event. */
  private static final double SAME_TIME = 1e-6;

  /** A row within this share of an output interval of a point of the grid is that point. */
  private static final double ON_GRID = 1e-3;

  private Modelica() {}

  static boolean fits(Map<String, Mat4> file) throws IOException {
    Mat4 kind = file.get("Aclass");
    return kind != null && kind.texts(Layout.ROWS).contains("Atrajectory");
  }

  static Item read(Map<String, Mat4> file) throws IOException {
    boolean transposed = part(file, "Aclass").texts(Layout.ROWS).contains("binTrans");
    Layout signals = transposed ? Layout.ROWS : Layout.COLUMNS;
    // Version 1.0 has no aliases and no parameters.
    boolean plain = !file.containsKey("dataInfo") && file.containsKey("names");
    List<String> names =
        part(file, plain ? "names" : "name").texts(transposed ? Layout.COLUMNS : Layout.ROWS);
    Mat4 varying = part(file, plain ? "data" : "data_2");
    double[] matrices = plain ? new double[names.size()] : part(file, "dataInfo").line(signals, 0);
    double[] indices =
        plain ? Vectors.of(names.size(), i -> i + 1) : part(file, "dataInfo").line(signals, 1);
    Require.that(
        indices.length == names.size(), "'dataInfo' does not match 'name', so the file is corrupt");
    int[] rows = outputs(varying.line(signals, 0));
    Map<String, Unpacked.Reading<Item>> members = new LinkedHashMap<>();
    for (int i = 0; i < names.size(); i++) {
      boolean parameter = matrices[i] == 1;
      int index = (int) indices[i];
      members.put(
          names.get(i),
          () -> {
            double[] stored =
                (parameter ? part(file, "data_1") : varying).line(signals, Math.abs(index) - 1);
            Require.that(stored.length > 0, "the result holds no values");
            Item.Block block = Item.Block.of(rows.length);
            Arrays.setAll(
                block.values(), k -> Integer.signum(index) * stored[parameter ? 0 : rows[k]] + 0.0);
            return block;
          });
    }
    return new Item.Group(members, new Records.Places("sample", row -> rows[row] + 1, Map.of()));
  }

  private static Mat4 part(Map<String, Mat4> file, String name) {
    Require.that(
        file.containsKey(name),
        "this Modelica result lacks '%s'; the simulation may not have begun",
        name);
    return Objects.requireNonNull(file.get(name));
  }

  /**
   * The rows on the grid of outputs. An event adds a row before it and one after it, of which the
   * later is kept if it falls on the grid.
   */
  private static int[] outputs(double[] times) {
    int last = times.length - 1;
    if (last < 1) {
      return Vectors.range(times.length);
    }
    double near = SAME_TIME * Math.abs(times[last] - times[0]) / last;
    IntPredicate repeats = i -> i > 0 && i <= last && Math.abs(times[i] - times[i - 1]) <= near;
    int[] distinct = Vectors.where(times.length, i -> !repeats.test(i + 1));

    double[] at = Vectors.select(times, distinct);
    // The first row that is no event lies on the grid, so the interval is no longer than its time.
    int plain =
        IntStream.range(1, at.length)
            .filter(k -> !repeats.test(distinct[k]))
            .findFirst()
            .orElse(at.length - 1);
    BitSet grid =
        IntStream.rangeClosed(1, plain)
            .mapToObj(second -> grid(at, second))
            .flatMap(Optional::stream)
            .findFirst()
            .orElseGet(BitSet::new);
    return Vectors.select(
        distinct,
        Vectors.where(at.length, k -> k == 0 || grid.get(k) || !repeats.test(distinct[k])));
  }

  /** The places of the even grid that has this second point, if the times lack none of it. */
  private static Optional<BitSet> grid(double[] times, int second) {
    BitSet places = new BitSet();
    int last = times.length - 1;
    for (int place = second, steps = 1; ; steps++) {
      places.set(place);
      double interval = (times[place] - times[0]) / steps;
      double next = times[place] + interval;
      // Times may be stored in single precision.
      double slack = ON_GRID * interval + 2 * Math.ulp((float) next);
      if (place == last || next > times[last] + slack) {
        return Optional.of(places);
      }
      do {
        place++;
      } while (place < last && Math.abs(times[place + 1] - next) < Math.abs(times[place] - next));
      if (Math.abs(times[place] - next) > slack) {
        return Optional.empty();
      }
    }
  }
}
