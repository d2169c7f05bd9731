package org.kreach.core.internal.temporal;

import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.kreach.core.internal.text.Require;

/**
 * What remains of a formula once a state has been read. That is a choice of clauses, each a set of
 * claims that must all hold from the following step on.
 */
final class Progression {
  static final Set<Set<Claim>> TRUE = Set.of(Set.of());
  static final Set<Set<Claim>> FALSE = Set.of();

  private static final int MOST_CLAUSES = 256;

  /** The comparisons that one formula may take, which keeps a refusal within a second or two. */
  private static final long MOST_WORK = 5_000_000;

  private long work;

  /** A formula holds, or does not. */
  record Claim(Logic logic, boolean holds) {
    Claim negated() {
      return new Claim(logic, !holds);
    }

    boolean implies(Claim other) {
      return holds == other.holds
          && (holds ? entails(logic, other.logic) : entails(other.logic, logic));
    }

    /** A nearer deadline entails a later one, and a longer stay a shorter one. */
    private static boolean entails(Logic a, Logic b) {
      if (a instanceof Logic.Until p && b instanceof Logic.Until q) {
        return p.from() >= q.from()
            && p.to() <= q.to()
            && p.hold().equals(q.hold())
            && p.goal().equals(q.goal());
      }
      return a instanceof Logic.During p && b instanceof Logic.During q
          ? p.from() <= q.from() && p.to() >= q.to() && p.inner().equals(q.inner())
          : a.equals(b);
    }
  }

  /**
   * The letter has a bit for each set that the state is in. After the last step, nothing remains.
   */
  Set<Set<Claim>> after(Set<Set<Claim>> before, int letter, boolean last) {
    Set<Set<Claim>> any = FALSE;
    for (Set<Claim> clause : before) {
      Set<Set<Claim>> all = TRUE;
      for (Claim claim : clause) {
        all = and(all, after(claim, letter, last));
      }
      any = or(any, all);
    }
    return any;
  }

  private Set<Set<Claim>> after(Claim claim, int letter, boolean last) {
    spend(1);
    boolean holds = claim.holds;
    if (claim.logic instanceof Logic.Atom atom) {
      return (atom.set() < 0 || (letter >> atom.set() & 1) == 1) == holds ? TRUE : FALSE;
    } else if (claim.logic instanceof Logic.Not not) {
      return after(new Claim(not.inner(), holds).negated(), letter, last);
    } else if (claim.logic instanceof Logic.And both) {
      Set<Set<Claim>> left = after(new Claim(both.left(), holds), letter, last);
      Set<Set<Claim>> right = after(new Claim(both.right(), holds), letter, last);
      return holds ? and(left, right) : or(left, right);
    } else if (claim.logic instanceof Logic.Next next) {
      return last ? (holds ? FALSE : TRUE) : Set.of(Set.of(new Claim(next.inner(), holds)));
    }
    return after(new Claim(unfolded(claim.logic), holds), letter, last);
  }

  /** What an operator asks now, and what from the following step on. */
  private static Logic unfolded(Logic logic) {
    if (logic instanceof Logic.During during) {
      Logic later =
          new Logic.Next(
              new Logic.During(during.inner(), Math.max(0, during.from() - 1), during.to() - 1));
      return during.to() == 0
          ? during.inner()
          : during.from() > 0 ? later : new Logic.And(during.inner(), later);
    }
    Logic.Until until = (Logic.Until) logic;
    Logic later =
        new Logic.And(
            until.hold(),
            new Logic.Next(
                new Logic.Until(
                    until.hold(),
                    until.goal(),
                    Math.max(0, until.from() - 1),
                    until.to() == Logic.FOREVER ? until.to() : until.to() - 1)));
    return until.to() == 0
        ? until.goal()
        : until.from() > 0 ? later : Logic.or(until.goal(), later);
  }

  private Set<Set<Claim>> and(Set<Set<Claim>> left, Set<Set<Claim>> right) {
    if (left.equals(TRUE) || right.equals(TRUE)) {
      return left.equals(TRUE) ? right : left;
    }
    Set<Set<Claim>> clauses = new HashSet<>();
    for (Set<Claim> a : left) {
      for (Set<Claim> b : right) {
        Set<Claim> both = new HashSet<>(a);
        both.addAll(b);
        spend((long) both.size() * both.size());
        clauses.add(
            both.stream()
                .filter(
                    claim ->
                        both.stream()
                            .noneMatch(other -> !other.equals(claim) && other.implies(claim)))
                .collect(Collectors.toSet()));
      }
    }
    return withoutImplied(clauses);
  }

  private Set<Set<Claim>> or(Set<Set<Claim>> left, Set<Set<Claim>> right) {
    if (left.isEmpty() || right.isEmpty()) {
      return left.isEmpty() ? right : left;
    }
    Set<Set<Claim>> clauses = new HashSet<>(left);
    clauses.addAll(right);
    return withoutImplied(clauses);
  }

  private Set<Set<Claim>> withoutImplied(Set<Set<Claim>> clauses) {
    requireSmall(clauses.size() <= MOST_CLAUSES);
    spend((long) clauses.size() * clauses.size());
    return clauses.stream()
        .filter(
            clause ->
                clauses.stream()
                    .noneMatch(
                        other ->
                            !other.equals(clause)
                                && other.stream()
                                    .allMatch(
                                        weak ->
                                            clause.stream()
                                                .anyMatch(claim -> claim.implies(weak)))))
        .collect(Collectors.toSet());
  }

  private void spend(long more) {
    work += more;
    requireSmall(work <= MOST_WORK);
  }

  static void requireSmall(boolean small) {
    Require.that(
        small,
        "the formula's automaton is too large; use fewer sets or shorter bounds, or nest fewer"
            + " bounded operators");
  }
}
