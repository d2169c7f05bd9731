package org.kreach.core.internal.problems;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.ReachProblem;
import org.kreach.core.Region;
import org.kreach.core.Tube;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.sets.FormulaSet;
import org.kreach.core.internal.sets.Shapes;

/** Writes and reads problems whose sets are all built in. */
public final class StoredProblems {
  /** No experiment nests sets as deeply as this. */
  private static final int DEEPEST = 200;

  private StoredProblems() {}

  /**
   * The safe set at each step before the horizon, and then the target, or each named set, at each
   * step that has one.
   */
  private static List<Region> sets(ReachProblem problem) {
    int horizon = problem.horizon();
    int first =
        problem.kind() == ReachProblem.Kind.FIRST_HITTING || problem.formula().isPresent()
            ? 0
            : horizon;
    return Stream.concat(
            IntStream.range(0, horizon).mapToObj(problem.safe()::at),
            problem.sets().values().stream()
                .flatMap(tube -> IntStream.rangeClosed(first, horizon).mapToObj(tube::at)))
        .toList();
  }

  public static boolean isStorable(ReachProblem problem) {
    return sets(problem).stream().distinct().allMatch(StoredProblems::isStorable);
  }

  private static boolean isStorable(Region region) {
    if (region instanceof Shapes.Combination combination) {
      return combination.parts().stream().allMatch(StoredProblems::isStorable);
    } else if (region instanceof Shapes.Complement complement) {
      return isStorable(complement.region());
    }
    return region instanceof Shapes.Shifted shifted
        ? isStorable(shifted.region())
        : region instanceof Shapes.Box
            || region instanceof FormulaSet
            || region instanceof Shapes.Polytope
            || region instanceof Shapes.Ellipsoid;
  }

  /** Each distinct set is written once. */
  public static void write(ReachProblem problem, Encoder out) {
    Map<Region, Integer> numbers = new LinkedHashMap<>();
    int[] order =
        sets(problem).stream()
            .mapToInt(set -> numbers.computeIfAbsent(set, unseen -> numbers.size()))
            .toArray();
    out.flag(problem.kind() == ReachProblem.Kind.FIRST_HITTING)
        .integer(problem.horizon())
        .list(List.copyOf(numbers.keySet()), set -> write(set, out))
        .integers(order);
    out.flag(problem.kind() == ReachProblem.Kind.TEMPORAL).flag(problem.hasDeadline());
    problem
        .formula()
        .ifPresent(
            formula -> out.text(formula).list(List.copyOf(problem.sets().keySet()), out::text));
  }

  /** Terminal hitting comes back as safety, with the target as its last set. */
  public static ReachProblem read(Decoder in) {
    boolean first = in.flag();
    int horizon = in.integer();
    List<Region> sets = in.list(() -> region(in, 0));
    int[] order = in.integers();
    Tube safe = step -> sets.get(order[step]);
    IntFunction<Tube> target = k -> step -> sets.get(order[horizon + k * (horizon + 1) + step]);
    boolean temporal = in.flag();
    boolean deadline = in.flag();
    ReachProblem problem;
    if (temporal) {
      String formula = in.text();
      List<String> names = in.list(in::text);
      problem =
          ReachProblem.temporal(
              horizon,
              safe,
              formula,
              names.stream()
                  .collect(
                      Collectors.toMap(name -> name, name -> target.apply(names.indexOf(name)))));
    } else {
      problem =
          first
              ? ReachProblem.firstHitting(horizon, safe, target.apply(0))
              : ReachProblem.safety(horizon, safe);
    }
    return deadline ? problem : Problems.until(problem, OptionalInt.empty());
  }

  private static void write(Region region, Encoder out) {
    if (region instanceof Shapes.Box box) {
      out.text("box").numbers(box.lower()).numbers(box.upper());
    } else if (region instanceof FormulaSet set) {
      out.text("formula")
          .text(set.definition().text())
          .list(set.definition().states(), out::text)
          .text(set.definition().clock())
          .integer(set.definition().step());
    } else if (region instanceof Shapes.Polytope polytope) {
      out.text("polytope").matrix(polytope.a()).numbers(polytope.b());
    } else if (region instanceof Shapes.Ellipsoid ellipsoid) {
      out.text("ellipsoid").numbers(ellipsoid.center()).matrix(ellipsoid.inverseShape());
    } else if (region instanceof Shapes.Combination combination) {
      out.text("combination")
          .flag(combination.all())
          .list(combination.parts(), part -> write(part, out))
          .integer(combination.dimension());
    } else if (region instanceof Shapes.Shifted shifted) {
      write(shifted.region(), out.text("shifted"));
      out.integer(shifted.dimension()).numbers(shifted.periods()).numbers(shifted.from());
    } else {
      write(((Shapes.Complement) region).region(), out.text("complement"));
    }
  }

  private static Region region(Decoder in, int depth) {
    return switch (depth > DEEPEST ? "" : in.text()) {
      case "box" -> new Shapes.Box(in.numbers(), in.numbers());
      case "formula" -> new FormulaSet(in.text(), in.list(in::text), in.text(), in.integer());
      case "polytope" -> new Shapes.Polytope(in.matrix(), in.numbers());
      case "ellipsoid" -> new Shapes.Ellipsoid(in.numbers(), in.matrix());
      case "combination" ->
          new Shapes.Combination(in.flag(), in.list(() -> region(in, depth + 1)), in.integer());
      case "shifted" ->
          new Shapes.Shifted(region(in, depth + 1), in.integer(), in.numbers(), in.numbers());
      case "complement" -> new Shapes.Complement(region(in, depth + 1));
      default -> throw new IllegalStateException("unknown kind of set");
    };
  }
}
