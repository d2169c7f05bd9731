package org.kreach.data.internal.rows;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Why rows of a table lack values, by their place in the file. */
public final class Faults {
  /** Messages cite the first fault, and a sparse log has millions. */
  private static final int MOST_REASONS = 4096;

  /** The column of a fault that is the whole row's. */
  public static final int WHOLE_ROW = -1;

  /** What is wrong with a row, beyond cells that say they have no value. */
  public enum Kind {
    /** All of its cells are empty. */
    EMPTY,
    /** It is a row of data behind a comment's mark. */
    COMMENTED,
    /** It has something that cannot be read. */
    GARBLED
  }

  private record Cell(int place, int column) {}

  private final Map<Kind, BitSet> kinds = new java.util.EnumMap<>(Kind.class);
  private final Map<Cell, String> reasons = new HashMap<>();

  void mark(Kind kind, int place) {
    kinds.computeIfAbsent(kind, unseen -> new BitSet()).set(place);
  }

  void explain(int place, int column, String reason) {
    if (reasons.size() < MOST_REASONS) {
      reasons.putIfAbsent(new Cell(place, column), reason);
    }
  }

  public boolean is(Kind kind, int place) {
    BitSet places = kinds.get(kind);
    return places != null && places.get(place);
  }

  public Optional<String> reason(int place, int column) {
    return Optional.ofNullable(reasons.get(new Cell(place, column)));
  }
}
