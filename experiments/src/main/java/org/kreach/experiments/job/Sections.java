package org.kreach.experiments.job;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.experiments.Context;
import org.kreach.experiments.Spec;
import org.kreach.experiments.config.RecordBinder;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Place;

/** A bound experiment file, whose sections are put together one by one while problems pile up. */
final class Sections {
  private final Node.Mapping root;
  private final List<String> problems = new ArrayList<>();
  private final RecordBinder.Bound bound;

  Sections(Source source) {
    root = source.root();
    if (root.entries().get("version") instanceof Node.Scalar version
        && !String.valueOf(version.text()).matches(Experiment.VERSION + "(\\.0*)?")) {
      throw version
          .place()
          .error(
              "this release reads format version "
                  + Experiment.VERSION
                  + ", not "
                  + version.text()
                  + "; a newer file needs a newer kreach");
    }
    bound = source.bind(problems);
  }

  Experiment experiment() {
    return (Experiment) bound.value();
  }

  Object resolved() {
    return bound.resolved();
  }

  boolean has(String key) {
    Node node = root.entries().get(key);
    return node != null && !(node instanceof Node.Scalar scalar && scalar.text() == null);
  }

  Place place(String key) {
    Node node = root.entries().get(key);
    return node != null ? node.place() : new Place(root.place().source(), 0, key);
  }

  void require(String key, String purpose) {
    if (!has(key)) {
      problems.add(place(key).say("missing; " + purpose));
    }
  }

  /** Null if the step fails, which is then noted against the section. */
  <T> @Nullable T attempt(String key, Supplier<T> step) {
    try {
      return place(key).blame(step);
    } catch (BadInput e) {
      problems.addAll(e.problems());
      return null;
    }
  }

  void check(String key, Runnable step) {
    attempt(
        key,
        () -> {
          step.run();
          return true;
        });
  }

  <T> @Nullable T create(String key, @Nullable Spec<T> spec, Context context) {
    return spec == null ? null : attempt(key, () -> spec.create(context));
  }

  /** Throws everything found so far, if anything was. */
  void finish() {
    if (!problems.isEmpty()) {
      throw new BadInput(problems.stream().distinct().toList());
    }
  }
}
