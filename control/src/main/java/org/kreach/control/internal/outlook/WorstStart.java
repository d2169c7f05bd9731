package org.kreach.control.internal.outlook;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.kreach.control.internal.plan.Candidates;
import org.kreach.control.internal.question.Checks;
import org.kreach.control.internal.question.Frame;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.text.Require;

/**
 * Searches a set for the start with the lowest probability, by a population that closes in on it.
 */
public final class WorstStart {
  private static final int POPULATION = 96;
  private static final int ELITE = 8;
  private static final int ROUNDS = 10;
  private static final int PROBES = 20_000;
  private static final int BISECTIONS = 24;

  /** A set is searched this far beyond the samples, as a share of their range. */
  private static final double BEYOND = 0.5;

  private final Frame frame;
  private final Region set;
  private final ColumnStats range;
  private final Matrix sampled;
  private final RandomGenerator random;

  public WorstStart(Transitions samples, Region region, long seed) {
    frame = Frame.of(samples);
    Checks.problem(ReachProblem.safety(0, region), frame.readings());
    sampled = Matrix.of(samples.states()).leading(frame.readings());
    range = ColumnStats.of(sampled);
    set =
        Regions.intersection(
            region.at(0),
            Regions.box(
                Vectors.of(sampled.cols, j -> range.min()[j] - BEYOND * width(j)),
                Vectors.of(sampled.cols, j -> range.max()[j] + BEYOND * width(j))));
    random = Streams.of(seed, "worst start", 0);
  }

  private double width(int j) {
    return range.max()[j] - range.min()[j];
  }

  /** Points across the set, many of them on its boundary. */
  public Matrix spread() {
    List<double[]> found = new ArrayList<>();
    Shapes.mapParts(
        set,
        part -> {
          double[] middle = Shapes.middle(part, sampled.cols);
          double[] point =
              Vectors.of(
                  sampled.cols,
                  j ->
                      part instanceof Shapes.Box box && !Double.isFinite(middle[j])
                          ? Vectors.clamp(range.mean()[j], box.lower()[j], box.upper()[j])
                          : middle[j]);
          found.add(point);
          return part;
        });
    Arrays.stream(Streams.subset(sampled.rows, PROBES))
        .mapToObj(sampled::point)
        .forEach(found::add);
    IntStream.range(0, PROBES)
        .mapToObj(
            i ->
                Vectors.of(
                    sampled.cols,
                    j -> range.min()[j] + width(j) * random.nextDouble(-BEYOND, 1 + BEYOND)))
        .forEach(found::add);
    List<double[]> inside = found.stream().filter(set::contains).toList();
    Require.that(
        !inside.isEmpty(),
        "no point of the set of starts was found near the samples; a very small set is best written"
            + " as a box or an ellipsoid");
    Matrix inner =
        Candidates.spread(
            Matrix.generate("a start", inside.size(), sampled.cols, inside::get), POPULATION / 2);
    return Matrix.stack(
        List.of(
            inner,
            offspring(inner, Vectors.of(sampled.cols, this::width), POPULATION - inner.rows)));
  }

  /**
   * Each takes a random step from a parent, along one axis or along all, and stops at the boundary.
   */
  private Matrix offspring(Matrix parents, double[] reach, int count) {
    return Matrix.generate(
        "a start",
        count,
        parents.cols,
        i -> {
          double[] from = parents.point(i % parents.rows);
          boolean axial = random.nextBoolean();
          for (int move = 0;
              move < (axial ? 1 + random.nextInt(Math.min(8, from.length)) : 1);
              move++) {
            int axis = random.nextInt(from.length);
            from =
                toward(
                    from,
                    Vectors.of(
                        from.length,
                        j -> !axial || j == axis ? reach[j] * random.nextGaussian() : 0));
          }
          return from;
        });
  }

  private double[] toward(double[] from, double[] step) {
    double[] at = from;
    double share = 1;
    for (int k = 0; k < BISECTIONS; k++, share /= 2) {
      double[] tried = at.clone();
      Vectors.addScaled(tried, share, step);
      if (set.contains(tried)) {
        at = tried;
        if (k == 0) {
          break;
        }
      }
    }
    return at;
  }

  /** The worst that it finds under a policy, for a problem with a deadline. */
  public Matrix search(Question question, Policy policy) {
    Matrix population = spread();
    ColumnStats extent = ColumnStats.of(population);
    for (int round = 0; round < ROUNDS; round++) {
      double scale = 0.4 * Math.pow(0.65, round);
      Matrix elite = lowest(question, policy, population, Precision.COARSE, ELITE);
      population =
          round + 1 == ROUNDS
              ? elite
              : Matrix.stack(
                  List.of(
                      elite,
                      offspring(
                          elite,
                          Vectors.of(elite.cols, j -> scale * (extent.max()[j] - extent.min()[j])),
                          POPULATION - ELITE)));
      Parallel.listener().advanced("searching", round + 1, ROUNDS);
    }
    return lowest(question, policy, population, Precision.FINE, 1);
  }

  private Matrix lowest(
      Question question, Policy policy, Matrix points, Precision precision, int count) {
    StartSet starts = frame.starts(points);
    Question reseeded = question.withSeed(random.nextLong());
    return points.select(
        Arrays.copyOf(
            Vectors.order(
                PolicyEvaluator.of(reseeded, precision).run(policy, starts).probabilities()),
            count));
  }
}
