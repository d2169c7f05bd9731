package org.kreach.core.internal.temporal;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;

/**
 * Reads a temporal formula. From the loosest: {@code ->}, {@code |}, {@code &}, {@code U}, and the
 * prefixes.
 */
final class LogicParser {
  private static final int MAX_LENGTH = 1000;
  private static final int MAX_DEPTH = 64;
  private static final int MAX_BOUND = 10_000;
  private static final Pattern TOKEN =
      Pattern.compile("\\s*([\\p{L}_][\\p{L}\\d_]*|\\d+|->|&&|\\|\\||\\S|$)");
  private static final Set<String> RESERVED = Set.of("X", "F", "G", "U", "true", "false");

  private final Matcher tokens;
  private final List<String> known;

  /** The sets that the formula names, in the order of their numbers. */
  private final List<String> used = new ArrayList<>();

  private String token = "";
  private int column;
  private int depth;

  /** A formula, and the names of its atoms. */
  record Parsed(Logic logic, List<String> names) {}

  private LogicParser(String text, List<String> known) {
    tokens = TOKEN.matcher(text);
    this.known = known;
  }

  static Parsed parse(String text, List<String> known) {
    Require.that(
        text.length() <= MAX_LENGTH,
        "a temporal formula may have %d characters at most",
        MAX_LENGTH);
    known.forEach(
        name ->
            Require.that(
                !RESERVED.contains(name) && name.matches("[\\p{L}_][\\p{L}\\d_]*"),
                "'%s' cannot name a set: use letters, digits and _, and none of X, F, G, U, true"
                    + " and false",
                name));
    LogicParser parser = new LogicParser(text, known);
    parser.advance();
    Logic logic = parser.implication();
    parser.expect("", "an operator");
    return new Parsed(logic, parser.used);
  }

  private void advance() {
    boolean found = tokens.find();
    token = found ? tokens.group(1) : "";
    column = found ? tokens.start(1) + 1 : column;
  }

  private boolean take(String... wanted) {
    boolean present = List.of(wanted).contains(token);
    if (present) {
      advance();
    }
    return present;
  }

  private void expect(String wanted, String description) {
    check(take(wanted), description);
  }

  private void check(boolean condition, String expected) {
    Require.that(
        condition,
        "expected %s at column %d of the formula, not %s",
        expected,
        column,
        token.isEmpty() ? "the end" : "'" + token + "'");
  }

  private Logic implication() {
    Logic left = conjunction();
    while (take("|", "||")) {
      left = Logic.or(left, conjunction());
    }
    return take("->") ? Logic.or(new Logic.Not(left), implication()) : left;
  }

  private Logic conjunction() {
    Logic left = until();
    while (take("&", "&&")) {
      left = new Logic.And(left, until());
    }
    return left;
  }

  private Logic until() {
    Logic left = prefixed();
    if (!take("U")) {
      return left;
    }
    int[] bounds = bounds();
    return new Logic.Until(left, until(), bounds[0], bounds[1]);
  }

  private Logic prefixed() {
    Require.that(
        ++depth <= MAX_DEPTH,
        "a formula may nest %d deep at most, and passes that at column %d",
        MAX_DEPTH,
        column);
    Logic result;
    if (take("!")) {
      result = new Logic.Not(prefixed());
    } else if (take("X")) {
      result = new Logic.Next(prefixed());
    } else if (take("F")) {
      int[] bounds = bounds();
      result = new Logic.Until(Logic.TRUE, prefixed(), bounds[0], bounds[1]);
    } else if (take("G")) {
      int[] bounds = bounds();
      result =
          bounds[1] == Logic.FOREVER
              ? new Logic.Not(
                  new Logic.Until(Logic.TRUE, new Logic.Not(prefixed()), 0, Logic.FOREVER))
              : new Logic.During(prefixed(), bounds[0], bounds[1]);
    } else if (take("(")) {
      result = implication();
      expect(")", "')'");
    } else {
      result = take("true") ? Logic.TRUE : take("false") ? new Logic.Not(Logic.TRUE) : atom();
    }
    depth--;
    return result;
  }

  private Logic atom() {
    check(token.matches("[\\p{L}_].*") && !token.equals("U"), "a set, '(' or one of ! X F G");
    Require.that(
        known.contains(token),
        "unknown set '%s' at column %d of the formula; %s",
        token,
        column,
        Suggestions.forName(token, known));
    if (!used.contains(token)) {
      used.add(token);
    }
    Logic atom = new Logic.Atom(used.indexOf(token));
    advance();
    return atom;
  }

  private int[] bounds() {
    if (!take("[")) {
      return new int[] {0, Logic.FOREVER};
    }
    int from = number(0);
    expect(",", "','");
    int to = number(from);
    expect("]", "']'");
    return new int[] {from, to};
  }

  private int number(int least) {
    int value = token.matches("\\d{1,9}") ? Integer.parseInt(token) : -1;
    check(
        value >= least && value <= MAX_BOUND,
        "a number of steps from " + least + " to " + MAX_BOUND);
    advance();
    return value;
  }
}
