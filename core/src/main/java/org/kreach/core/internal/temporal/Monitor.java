package org.kreach.core.internal.temporal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.kreach.core.Region;
import org.kreach.core.Tube;
import org.kreach.core.internal.text.Require;

/**
 * A temporal formula as a deterministic automaton that reads one state per step, from mode 0. It
 * stands in a problem where the target would, and as a tube it is empty.
 *
 * @param sets one for each of the names; a letter has a bit for each
 * @param next for each mode and letter, the following mode, {@link #WON} or {@link #LOST}
 * @param accepts for each mode and letter, whether the formula holds if that step is the last
 */
public record Monitor(
    String formula, List<String> names, List<Tube> sets, int[][] next, boolean[][] accepts)
    implements Tube {
  public static final int WON = -1;
  public static final int LOST = -2;

  private static final int MOST_SETS = 8;
  private static final int MOST_MODES = 4096;
  private static final Region NOWHERE = state -> false;

  public static Monitor of(String formula, Map<String, ? extends Tube> sets) {
    LogicParser.Parsed parsed = LogicParser.parse(formula, List.copyOf(sets.keySet()));
    Require.that(
        parsed.names().size() <= MOST_SETS, "a formula may name %d sets at most", MOST_SETS);
    int letters = 1 << parsed.names().size();
    Progression progression = new Progression();
    List<Set<Set<Progression.Claim>>> modes =
        new ArrayList<>(List.of(Set.of(Set.of(new Progression.Claim(parsed.logic(), true)))));
    Map<Set<Set<Progression.Claim>>, Integer> numbers =
        new HashMap<>(Map.of(modes.get(0), 0, Progression.TRUE, WON, Progression.FALSE, LOST));
    List<int[]> next = new ArrayList<>();
    List<boolean[]> accepts = new ArrayList<>();
    for (int mode = 0; mode < modes.size(); mode++) {
      Progression.requireSmall(modes.size() <= MOST_MODES);
      next.add(new int[letters]);
      accepts.add(new boolean[letters]);
      for (int letter = 0; letter < letters; letter++) {
        accepts.get(mode)[letter] = !progression.after(modes.get(mode), letter, true).isEmpty();
        next.get(mode)[letter] =
            numbers.computeIfAbsent(
                progression.after(modes.get(mode), letter, false),
                unseen -> {
                  modes.add(unseen);
                  return modes.size() - 1;
                });
      }
    }
    return new Monitor(
        formula,
        parsed.names(),
        parsed.names().stream().<Tube>map(name -> Objects.requireNonNull(sets.get(name))).toList(),
        next.toArray(int[][]::new),
        accepts.toArray(boolean[][]::new));
  }

  @Override
  public Region at(int step) {
    return NOWHERE;
  }

  public int modes() {
    return next.length;
  }

  /** The mode after a letter. */
  public int read(int mode, int letter, boolean last) {
    return last ? (accepts[mode][letter] ? WON : LOST) : next[mode][letter];
  }

  public Monitor withSets(List<Tube> others) {
    return new Monitor(formula, names, others, next, accepts);
  }

  /** One that is open for as long as this is, and then loses. */
  public Monitor neverWon() {
    return new Monitor(
        formula,
        names,
        sets,
        Arrays.stream(next)
            .map(row -> Arrays.stream(row).map(mode -> mode == WON ? LOST : mode).toArray())
            .toArray(int[][]::new),
        new boolean[modes()][next[0].length]);
  }

  /**
   * Whether every path that satisfies it is won at some step: no open mode that would accept can
   * recur.
   */
  public boolean isSettledInTime() {
    BitSet recurring = new BitSet();
    recurring.set(0, modes());
    for (int before = -1; before != recurring.cardinality(); ) {
      before = recurring.cardinality();
      BitSet reached = new BitSet();
      recurring.stream()
          .flatMap(mode -> Arrays.stream(next[mode]))
          .filter(mode -> mode >= 0)
          .forEach(reached::set);
      recurring.and(reached);
    }
    // What is left follows a cycle, and of that only what also leads to one can recur.
    for (int before = -1; before != recurring.cardinality(); ) {
      before = recurring.cardinality();
      for (int mode : recurring.stream().toArray()) {
        recurring.set(mode, Arrays.stream(next[mode]).anyMatch(to -> to >= 0 && recurring.get(to)));
      }
    }
    return recurring.stream()
        .noneMatch(
            mode ->
                IntStream.range(0, next[mode].length)
                    .anyMatch(
                        letter ->
                            accepts[mode][letter]
                                && next[mode][letter] >= 0
                                && recurring.get(next[mode][letter])));
  }
}
