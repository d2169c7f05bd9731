package org.kreach.experiments.types;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kreach.control.Starts;
import org.kreach.core.Diagnostic;
import org.kreach.core.Distribution;
import org.kreach.core.History;
import org.kreach.core.Points;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.data.internal.logs.LogReader;
import org.kreach.data.internal.logs.Tables;
import org.kreach.dynamics.Distributions;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.Shorthand;

/**
 * The starts of an experiment.
 *
 * @param gridCounts the points per axis if they form a grid, and otherwise empty
 * @param diagnostics from reading them
 * @param worstIn the set to search, for which the starts only stand in; null if they are given
 * @param resets how many of a system's own starts to learn, for which the starts only stand in; or
 *     0
 */
@Shorthand(list = "points")
public record Evaluation(
    Starts starts,
    int[] gridCounts,
    List<Diagnostic> diagnostics,
    @Nullable Region worstIn,
    int resets) {
  private static final int MAX_POINTS = 20_000_000;

  public Evaluation(Starts starts, int[] gridCounts) {
    this(starts, gridCounts, List.of(), null, 0);
  }

  /** For each answer, the time of its start on a clock. */
  public double[] times() {
    List<History> histories = starts.histories();
    return Vectors.of(
        starts.count(), i -> histories.isEmpty() ? 0 : histories.get(i).time().orElse(0));
  }

  /** One state per answer: a distribution is shown by its mean. */
  public Matrix rows() {
    Matrix points = Matrix.of(starts.points());
    if (starts.distribution().isEmpty()) {
      return points;
    }
    ColumnStats stats = ColumnStats.of(points);
    return Matrix.row(
        Vectors.of(
            points.cols,
            j -> Math.abs(stats.mean()[j]) < 1e-9 * stats.deviation()[j] ? 0 : stats.mean()[j]));
  }

  @Doc("a regular grid, last coordinate fastest; an axis with one point makes a slice")
  record Grid(double[] lower, double[] upper, @Doc("per axis") double[] points)
      implements Spec<Evaluation> {
    @Override
    public Evaluation create(Context context) {
      int[] counts = Setting.gridCounts(context, points, MAX_POINTS);
      Require.memory(
          "the grid",
          Arrays.stream(counts)
              .asDoubleStream()
              .reduce(16.0 * (counts.length + 6), (a, b) -> a * b),
          "use fewer points");
      return new Evaluation(
          Starts.at(
              Points.grid(context.vector("lower", lower), context.vector("upper", upper), counts)),
          counts);
    }
  }

  @Doc("as listed; a bare list means the same")
  record Listed(double[][] points) implements Spec<Evaluation> {
    @Override
    public Evaluation create(Context context) {
      return new Evaluation(Starts.at(Setting.points(context, "points", points)), new int[0]);
    }
  }

  @Doc("the rows of a data file")
  record FromFile(
      Path file,
      @Doc("left out, the state's names, or else all the columns") @Nullable List<String> columns)
      implements Spec<Evaluation> {
    @Override
    public Evaluation create(Context context) {
      Points points =
          columns == null
              ? Tables.pointsByNameOrPosition(file, Setting.of(context).stateNames(), note -> {})
              : Tables.points(file, columns);
      Require.size("each point", points.dimension(), context.dimension());
      Require.that(points.count() <= MAX_POINTS, "there may be %d points at most", MAX_POINTS);
      return new Evaluation(Starts.at(points), new int[0]);
    }
  }

  @Doc("one answer for each episode of a log, from its last row, given the rows before")
  record FromHistory(
      @Doc("read with the keys of samples") Path file,
      @Doc("its column of episodes; left out, that of the samples") @Nullable String episode)
      implements Spec<Evaluation> {
    @Override
    public Evaluation create(Context context) {
      LogReader.Histories read =
          Objects.requireNonNull(Setting.of(context).log()).histories(file, episode);
      Require.size("each state", read.each().get(0).readings().dimension(), context.dimension());
      return new Evaluation(Starts.after(read.each()), new int[0], read.diagnostics(), null, 0);
    }
  }

  @Doc("the start in a set with the lowest probability that a search finds; no proof")
  record Worst(Spec<Region> set) implements Spec<Evaluation> {
    @Override
    public Evaluation create(Context context) {
      return new Evaluation(
          Starts.at(new double[context.dimension()]),
          new int[0],
          List.of(),
          set.create(context),
          0);
    }
  }

  @Doc("one answer, averaged over the starts that a system with protocol episodes is reset to")
  record Resets(
      @Doc("resets from which those starts are learnt; they take no step") @Default("1000")
          int count)
      implements Spec<Evaluation> {
    @Override
    public Evaluation create(Context context) {
      Require.that(
          count >= 1 && count <= 1_000_000, "count must be between 1 and 1000000, not %d", count);
      return new Evaluation(
          Starts.drawnFrom(Distributions.zero(context.dimension())),
          new int[0],
          List.of(),
          null,
          count);
    }
  }

  @Doc("one answer, averaged over a random start")
  record Drawn(Spec<Distribution> distribution) implements Spec<Evaluation> {
    @Override
    public Evaluation create(Context context) {
      return new Evaluation(Starts.drawnFrom(distribution.create(context)), new int[0]);
    }
  }
}
