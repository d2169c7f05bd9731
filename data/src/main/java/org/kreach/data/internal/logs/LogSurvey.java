package org.kreach.data.internal.logs;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.cells.ReadOptions;
import org.kreach.data.internal.rows.FileSet;
import org.kreach.data.internal.rows.Request;
import org.kreach.data.internal.rows.Table;
import org.kreach.io.internal.files.BadInput;

/**
 * A guess at what the columns of a table are, from their names and how they move.
 *
 * @param next the columns of the successors, if the rows are separate transitions
 * @param values a column for each state, over the rows that have them all
 * @param gaps whether some rows lack a state or an input
 */
public record LogSurvey(
    @Nullable String time,
    @Nullable String episode,
    List<String> states,
    List<String> inputs,
    List<String> next,
    Matrix values,
    boolean gaps) {
  private static final Pattern INPUT =
      Pattern.compile(
          "u_?\\d*|.*(input|command|cmd|control|action|setpoint|power|heat|valve|throttle|thrust|torque|force|pwm|duty|steer).*");

  /** A column counts as numbers if this share of its cells are. */
  private static final double NUMERIC = 0.5;

  /** A column that keeps its value in this share of the rows is being held, as inputs are. */
  private static final double HELD = 0.75;

  /** The leading columns that are tried for one of numbers, by which to find the header. */
  private static final int PROBES = 6;

  public static LogSurvey of(Path file) {
    List<String> names = names(file);
    String episode = first(names, UnnamedColumns.EPISODE);
    String time = first(names, UnnamedColumns.TIME);
    List<String> others =
        names.stream().filter(name -> !name.equals(time) && !name.equals(episode)).toList();
    Matrix all = read(file, others).values();
    List<Integer> moving =
        IntStream.range(0, all.cols).filter(j -> isSignal(all.column(j))).boxed().toList();
    Require.that(!moving.isEmpty(), "%s: no column has numbers that vary", file);
    Map<Integer, Integer> successors = new TreeMap<>();
    moving.forEach(
        j ->
            moving.stream()
                .filter(k -> follows(others.get(k), others.get(j)))
                .findFirst()
                .ifPresent(k -> successors.put(j, k)));
    List<Integer> rest = moving.stream().filter(j -> !successors.containsValue(j)).toList();
    List<Integer> guessed =
        !successors.isEmpty()
            ? List.copyOf(successors.keySet())
            : rest.stream()
                .filter(
                    j ->
                        !INPUT.matcher(Request.key(others.get(j))).matches()
                            && heldShare(all.column(j)) < HELD
                            && Arrays.stream(all.column(j))
                                    .filter(Double::isFinite)
                                    .distinct()
                                    .limit(3)
                                    .count()
                                > 2)
                .toList();
    List<Integer> states =
        guessed.isEmpty()
            ? List.of(
                rest.stream()
                    .min(Comparator.comparingDouble(j -> heldShare(all.column(j))))
                    .orElseThrow())
            : guessed;
    Matrix values = all.columns(states.stream().mapToInt(j -> j).toArray());
    Matrix used = all.columns(moving.stream().mapToInt(j -> j).toArray());
    int[] complete = Vectors.where(values.rows, values::isFinite);
    Require.that(
        complete.length > 1,
        "%s: hardly any row has a number in every column; for merged topics, write the experiment"
            + " with 'resample'",
        file);
    return new LogSurvey(
        successors.isEmpty() ? time : null,
        episode,
        states.stream().map(others::get).toList(),
        rest.stream().filter(j -> !states.contains(j)).map(others::get).toList(),
        successors.values().stream().map(others::get).toList(),
        values.keep(complete),
        Vectors.where(used.rows, used::isFinite).length < used.rows);
  }

  private static Table read(Path file, List<String> columns) {
    return Tables.read(FileSet.of(file), Request.of(columns), ReadOptions.DEFAULTS);
  }

  /** A column with no name of its own goes by its number. */
  private static List<String> names(Path file) {
    BadInput refusal = null;
    for (int j = 0; j < PROBES; j++) {
      try {
        Table table = read(file, List.of(String.valueOf(j + 1)));
        if (Arrays.stream(table.values().data).filter(Double::isFinite).count()
            >= NUMERIC * table.rows()) {
          List<String> cells = new ArrayList<>(table.heading().others());
          cells.add(Math.min(j, cells.size()), table.names().get(0).get(0));
          return IntStream.range(0, cells.size())
              .mapToObj(
                  k ->
                      cells.get(k).matches("(?s)[-+\\d.,eE\\s]*|column \\d+")
                              || Collections.frequency(cells, cells.get(k)) > 1
                          ? String.valueOf(k + 1)
                          : cells.get(k))
              .toList();
        }
      } catch (BadInput e) {
        refusal = refusal == null ? e : refusal;
      }
    }
    throw refusal != null
        ? refusal
        : new BadInput(file + ": none of the first " + PROBES + " columns has numbers");
  }

  private static @Nullable String first(List<String> names, Pattern pattern) {
    return names.stream()
        .filter(name -> pattern.matcher(Request.key(name)).matches())
        .findFirst()
        .orElse(null);
  }

  /** As y1 follows x1, and next_speed follows speed. */
  private static boolean follows(String later, String earlier) {
    String key = Request.key(earlier);
    return key.matches("x\\d+") && Request.key(later).equals("y" + key.substring(1))
        || Request.key(later)
            .matches("next[-_]?" + Pattern.quote(key) + "|" + Pattern.quote(key) + "[-_]?next");
  }

  /** Numbers that vary, and do not merely count the rows. */
  private static boolean isSignal(double[] column) {
    double[] known = Arrays.stream(column).filter(Double::isFinite).toArray();
    double[] steps = Vectors.of(Math.max(0, known.length - 1), i -> known[i + 1] - known[i]);
    return known.length >= Math.max(3, NUMERIC * column.length)
        && Vectors.deviation(steps) > 1e-3 * Math.abs(Vectors.mean(steps));
  }

  private static double heldShare(double[] column) {
    return (double) Vectors.where(column.length - 1, i -> column[i] == column[i + 1]).length
        / (column.length - 1);
  }
}
