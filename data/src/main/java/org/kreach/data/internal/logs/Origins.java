package org.kreach.data.internal.logs;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.kreach.core.Diagnostic;

/** Where in its file each transition begins. Drawn samples have no files. */
public record Origins(List<Part> parts) {
  public static final Origins NONE = new Origins(List.of());

  /** The transitions of one file; the unit is what a place counts. */
  record Part(Path file, String unit, int[] places) {}

  /** One transition's file, and its line there or its position in an array. */
  public record Origin(Path file, String unit, int place) {}

  public Optional<Origin> of(int transition) {
    int rest = transition;
    for (Part part : parts) {
      if (rest < part.places.length) {
        return Optional.of(new Origin(part.file, part.unit, part.places[rest]));
      }
      rest -= part.places.length;
    }
    return Optional.empty();
  }

  /** The diagnostic, led by the file and line of its row. */
  public Diagnostic locate(Diagnostic found) {
    return found.row().stream()
        .mapToObj(this::of)
        .flatMap(Optional::stream)
        .findAny()
        .map(
            at ->
                new Diagnostic(
                    found.code(),
                    at.file + ": " + at.unit + " " + at.place + ": " + found.message(),
                    found.remedy(),
                    found.row()))
        .orElse(found);
  }
}
