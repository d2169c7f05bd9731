package org.kreach.core.internal.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;

/**
 * Compiles arithmetic to a function of an array of variables. The grammar has numbers, names,
 * operators and a fixed list of functions, so a formula can do nothing but compute a number.
 */
public final class Expression {
  private static final int MAX_LENGTH = 4000;
  private static final int MAX_DEPTH = 64;
  private static final String NAME = "[\\p{L}_][\\p{L}\\d_]*";
  private static final Pattern TOKEN =
      Pattern.compile(
          "\\s*((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?|" + NAME + "|[<>=!]=|\\*\\*|\\S|$)");

  private static final Map<String, DoubleUnaryOperator> UNARY =
      Map.ofEntries(
          Map.entry("sin", Math::sin),
          Map.entry("cos", Math::cos),
          Map.entry("tan", Math::tan),
          Map.entry("asin", Math::asin),
          Map.entry("acos", Math::acos),
          Map.entry("atan", Math::atan),
          Map.entry("sinh", Math::sinh),
          Map.entry("cosh", Math::cosh),
          Map.entry("tanh", Math::tanh),
          Map.entry("exp", Math::exp),
          Map.entry("log", Math::log),
          Map.entry("sqrt", Math::sqrt),
          Map.entry("abs", Math::abs),
          Map.entry("sign", Math::signum),
          Map.entry("floor", Math::floor),
          Map.entry("ceil", Math::ceil));
  private static final Map<String, DoubleBinaryOperator> BINARY =
      Map.of(
          "min",
          Math::min,
          "max",
          Math::max,
          "atan2",
          Math::atan2,
          "pow",
          Math::pow,
          "mod",
          (a, b) -> a - b * Math.floor(a / b));
  private static final Set<String> TERNARY = Set.of("if", "clamp");

  /** From the loosest to the tightest; all group to the left. */
  private static final List<Map<String, DoubleBinaryOperator>> LEVELS =
      List.of(
          Map.of(
              "<",
              (a, b) -> a < b ? 1 : 0,
              "<=",
              (a, b) -> a <= b ? 1 : 0,
              ">",
              (a, b) -> a > b ? 1 : 0,
              ">=",
              (a, b) -> a >= b ? 1 : 0,
              "==",
              (a, b) -> a == b ? 1 : 0,
              "!=",
              (a, b) -> a != b ? 1 : 0),
          Map.of("+", (a, b) -> a + b, "-", (a, b) -> a - b),
          Map.of("*", (a, b) -> a * b, "/", (a, b) -> a / b));

  private final Matcher tokens;
  private final List<String> variables;
  private final Map<String, Double> constants;
  private String token = "";
  private int position;
  private int depth;

  private Expression(String text, List<String> variables, Map<String, Double> constants) {
    this.tokens = TOKEN.matcher(text.replace('\u2212', '-'));
    this.variables = variables;
    this.constants = constants;
  }

  public static boolean isName(String name) {
    return name.matches(NAME);
  }

  public static ToDoubleFunction<double[]> compile(
      String text, List<String> variables, Map<String, Double> constants) {
    Require.that(
        text.length() <= MAX_LENGTH, "a formula may have %d characters at most", MAX_LENGTH);
    Expression parser = new Expression(text, variables, constants);
    parser.advance();
    ToDoubleFunction<double[]> result = parser.level(0);
    parser.expect("", "an operator");
    return result;
  }

  private String advance() {
    String taken = token;
    boolean found = tokens.find();
    token = found ? tokens.group(1) : "";
    position = found ? tokens.start(1) + 1 : position;
    return taken;
  }

  private void expect(String wanted, String description) {
    check(token.equals(wanted), description);
    advance();
  }

  private void check(boolean condition, String expected) {
    Require.that(
        condition,
        "expected %s at character %d, not %s",
        expected,
        position,
        token.isEmpty() ? "the end" : "'" + token + "'");
  }

  private ToDoubleFunction<double[]> level(int level) {
    if (level == LEVELS.size()) {
      return signed();
    }
    ToDoubleFunction<double[]> left = level(level + 1);
    for (DoubleBinaryOperator operator = LEVELS.get(level).get(token);
        operator != null;
        operator = LEVELS.get(level).get(token)) {
      advance();
      left = combine(operator, left, level(level + 1));
      Require.that(
          level > 0 || !LEVELS.get(0).containsKey(token),
          "comparisons do not chain at character %d; multiply them, as in (a < x) * (x < b)",
          position);
    }
    return left;
  }

  private static ToDoubleFunction<double[]> combine(
      DoubleBinaryOperator operator,
      ToDoubleFunction<double[]> left,
      ToDoubleFunction<double[]> right) {
    return left instanceof Constant a && right instanceof Constant b
        ? new Constant(operator.applyAsDouble(a.value, b.value))
        : v -> operator.applyAsDouble(left.applyAsDouble(v), right.applyAsDouble(v));
  }

  /** A part with no variable, which is computed once. */
  private record Constant(double value) implements ToDoubleFunction<double[]> {
    @Override
    public double applyAsDouble(double[] variables) {
      return value;
    }
  }

  /** A power binds tighter than the sign before it, and groups to the right. */
  private ToDoubleFunction<double[]> signed() {
    Require.that(++depth <= MAX_DEPTH, "a formula may nest %d deep at most", MAX_DEPTH);
    ToDoubleFunction<double[]> result;
    if (token.equals("-") || token.equals("+")) {
      double sign = advance().equals("-") ? -1 : 1;
      result = combine((a, b) -> a * b, new Constant(sign), signed());
    } else {
      result = atom();
      if (token.equals("^") || token.equals("**")) {
        advance();
        result = combine(Math::pow, result, signed());
      }
    }
    depth--;
    return result;
  }

  private ToDoubleFunction<double[]> atom() {
    if (token.equals("(")) {
      advance();
      ToDoubleFunction<double[]> inner = level(0);
      expect(")", "')'");
      return inner;
    } else if (token.matches("\\.?\\d.*")) {
      return new Constant(Double.parseDouble(advance()));
    }
    check(isName(token), "a number, a name or '('");
    String name = advance();
    if (token.equals("(")) {
      return call(name);
    }
    int index = variables.indexOf(name);
    if (index >= 0) {
      return v -> v[index];
    }
    Require.that(
        constants.containsKey(name) || name.equals("pi"),
        "unknown name '%s'; %s",
        name,
        Suggestions.forName(
            name, Stream.concat(variables.stream(), constants.keySet().stream()).toList()));
    return new Constant(constants.getOrDefault(name, Math.PI));
  }

  private ToDoubleFunction<double[]> call(String name) {
    DoubleUnaryOperator unary = UNARY.get(name);
    DoubleBinaryOperator binary = BINARY.get(name);
    int arity = unary != null ? 1 : binary != null ? 2 : 3;
    Require.that(
        arity < 3 || TERNARY.contains(name),
        "unknown function '%s'; %s",
        name,
        Suggestions.forName(
            name,
            Stream.of(UNARY.keySet(), BINARY.keySet(), TERNARY)
                .flatMap(Set::stream)
                .sorted()
                .toList()));
    List<ToDoubleFunction<double[]>> arguments = new ArrayList<>();
    do {
      advance();
      arguments.add(level(0));
    } while (token.equals(","));
    expect(")", "')'");
    Require.that(
        arguments.size() == arity,
        "%s takes %d argument(s), not %d",
        name,
        arity,
        arguments.size());
    ToDoubleFunction<double[]> first = arguments.get(0);
    if (unary != null) {
      return first instanceof Constant known
          ? new Constant(unary.applyAsDouble(known.value))
          : v -> unary.applyAsDouble(first.applyAsDouble(v));
    }
    ToDoubleFunction<double[]> second = arguments.get(1);
    if (binary != null) {
      return combine(binary, first, second);
    }
    ToDoubleFunction<double[]> third = arguments.get(2);
    return name.equals("if")
        ? v -> (first.applyAsDouble(v) != 0 ? second : third).applyAsDouble(v)
        : combine(Math::min, combine(Math::max, first, second), third);
  }

  /**
   * For a formula that is one inequality, how far it is from failing: positive where it holds. For
   * any other formula that compiles, NaN.
   */
  public static ToDoubleFunction<double[]> slack(
      String text, List<String> variables, Map<String, Double> constants) {
    Expression parser = new Expression(text, variables, constants);
    parser.advance();
    ToDoubleFunction<double[]> left = parser.level(1);
    String comparison = parser.advance();
    if (!comparison.matches("[<>]=?")) {
      return v -> Double.NaN;
    }
    double sign = comparison.startsWith("<") ? 1 : -1;
    return combine((a, b) -> sign * (b - a), left, parser.level(1));
  }

  /** The names, except that one which a formula cannot hold goes by the prefix and its number. */
  public static List<String> variables(List<String> names, String prefix) {
    return IntStream.range(0, names.size())
        .mapToObj(j -> isName(names.get(j)) ? names.get(j) : prefix + (j + 1))
        .toList();
  }
}
