package org.kreach.experiments.types;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Regions;
import org.kreach.core.Tube;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.BadInput;

/** Problems and their sets. */
final class ProblemTypes {
  static final String SAFE = "a set, or a list of one set per step from 0; left out, everywhere";
  static final String TARGET = "a set, or a list of one set per step from 0 to the horizon";

  private ProblemTypes() {}

  private static Region[] regions(List<Spec<Region>> specs, Context context) {
    List<String> problems = new ArrayList<>();
    Region[] regions =
        specs.stream()
            .map(spec -> attempt(() -> spec.create(context), problems))
            .toArray(Region[]::new);
    throwAny(problems);
    return regions;
  }

  private static Region attempt(Supplier<Region> region, List<String> problems) {
    try {
      return region.get();
    } catch (BadInput e) {
      problems.addAll(e.problems());
      return Regions.everywhere();
    }
  }

  private static void throwAny(List<String> problems) {
    if (!problems.isEmpty()) {
      throw new BadInput(problems);
    }
  }

  private static Tube tube(String key, List<Region> sets, int horizon) {
    Require.that(
        sets.size() <= horizon + 1L,
        "%s lists %d sets, but there are only steps 0 to %d",
        key,
        sets.size(),
        horizon);
    return sets.isEmpty() ? Regions.everywhere() : sets.size() == 1 ? sets.get(0) : Tube.of(sets);
  }

  /** The safe tube and the target tube; a fault in one does not hide a fault in the other. */
  private static List<Tube> tubes(
      @Nullable List<Spec<Region>> safe, List<Spec<Region>> target, int horizon, Context context) {
    Require.that(!target.isEmpty(), "a list of sets must not be empty");
    int count = safe == null ? 0 : safe.size();
    List<Region> all =
        List.of(
            regions(
                Stream.concat(safe == null ? Stream.of() : safe.stream(), target.stream()).toList(),
                context));
    return List.of(
        tube("safe", all.subList(0, count), Math.max(0, horizon)),
        tube("the tube", all.subList(count, all.size()), Math.max(0, horizon)));
  }

  @Doc("safe at steps 0 to horizon - 1, and in the target at the horizon")
  record TerminalHitting(
      @Doc("the number of transitions") int horizon,
      @Doc(SAFE) @Nullable List<Spec<Region>> safe,
      @Doc(TARGET) List<Spec<Region>> target)
      implements Spec<ReachProblem> {
    @Override
    public ReachProblem create(Context context) {
      List<Tube> tubes = tubes(safe, target, horizon, context);
      return ReachProblem.terminalHitting(horizon, tubes.get(0), tubes.get(1));
    }
  }

  @Doc("in the target by the horizon, and safe until then")
  record FirstHitting(
      @Doc("the number of transitions") int horizon,
      @Doc(SAFE) @Nullable List<Spec<Region>> safe,
      @Doc(TARGET) List<Spec<Region>> target)
      implements Spec<ReachProblem> {
    @Override
    public ReachProblem create(Context context) {
      List<Tube> tubes = tubes(safe, target, horizon, context);
      return ReachProblem.firstHitting(horizon, tubes.get(0), tubes.get(1));
    }
  }

  @Doc("safe at steps 0 to the horizon")
  record Safety(
      @Doc("the number of transitions") int horizon,
      @Doc(TARGET) List<Spec<Region>> safe,
      @Doc("ignored, so that the type alone can be changed") @Nullable List<Spec<Region>> target)
      implements Spec<ReachProblem> {
    @Override
    public ReachProblem create(Context context) {
      return ReachProblem.safety(horizon, tubes(null, safe, horizon, context).get(1));
    }
  }

  @Doc("lower <= x <= upper; null or .inf leaves a side open")
  record Box(@Default("-.inf") double[] lower, @Default(".inf") double[] upper)
      implements Spec<Region> {
    @Override
    public Region create(Context context) {
      return Regions.box(
          open(context.vector("lower", lower), Double.NEGATIVE_INFINITY),
          open(context.vector("upper", upper), Double.POSITIVE_INFINITY));
    }

    private static double[] open(double[] bounds, double infinity) {
      return Arrays.stream(bounds).map(bound -> Double.isNaN(bound) ? infinity : bound).toArray();
    }
  }

  @Doc("a x <= b")
  record Polytope(double[][] a, double[] b) implements Spec<Region> {
    @Override
    public Region create(Context context) {
      Require.size("each row of a", a[0].length, context.dimension());
      return Regions.polytope(a, context.withDimension(a.length).vector("b", b));
    }
  }

  @Doc("give radii along the axes, or the shape S of (x - center)' inv(S) (x - center) <= 1")
  record Ellipsoid(
      @Default("0") double[] center, double @Nullable [] radii, double @Nullable [][] shape)
      implements Spec<Region> {
    @Override
    public Region create(Context context) {
      Require.that((radii == null) != (shape == null), "give exactly one of radii and shape");
      if (shape != null) {
        return Regions.ellipsoid(context.vector("center", center), shape);
      }
      double[] r = context.vector("radii", Objects.requireNonNull(radii));
      return Regions.ellipsoid(
          context.vector("center", center),
          Matrix.fill(
                  r.length, r.length, (i, j) -> i == j ? Require.positive("radii", r[i]) * r[i] : 0)
              .toArray());
    }
  }

  @Doc("in any of the sets")
  record Union(List<Spec<Region>> of) implements Spec<Region> {
    @Override
    public Region create(Context context) {
      return Regions.union(regions(of, context));
    }
  }

  @Doc("in all of the sets")
  record Intersection(List<Spec<Region>> of) implements Spec<Region> {
    @Override
    public Region create(Context context) {
      return Regions.intersection(regions(of, context));
    }
  }

  @Doc("outside the set")
  record Complement(Spec<Region> of) implements Spec<Region> {
    @Override
    public Region create(Context context) {
      return Regions.complement(of.create(context));
    }
  }
}
