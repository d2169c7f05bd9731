package org.kreach.experiments.sweep;

import com.google.common.hash.Hashing;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.experiments.job.NamedFiles;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.run.ResultFiles;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.Folders;
import org.kreach.io.internal.formats.Json;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;

/** The product of the values listed in an experiment's {@code sweep} section, times its seeds. */
public final class Sweep {
  private static final int MOST_POINTS = 100_000;

  private final Source base;

  /** The values of each key; the seed is last, and so changes fastest. */
  private final Map<String, List<Node>> axes;

  private final Map<Path, Long> checksums = new ConcurrentHashMap<>();

  /** A point keeps the name that it had when the sweep began, whatever happens to its files. */
  private final Map<Integer, String> identities = new ConcurrentHashMap<>();

  /** One run of a sweep. */
  public record Point(int number, Map<String, String> settings, Source source) {}

  private Sweep(Source base, Map<String, List<Node>> axes) {
    this.base = base;
    this.axes = axes;
  }

  public static Sweep of(Source source) {
    if (!(source.root().entries().get("sweep") instanceof Node.Mapping section)) {
      throw new BadInput(
          source.root().place().source()
              + ": needs a section such as sweep: {samples.count: [256, 1024], seeds: [1, 2, 3]}");
    }
    Map<String, List<Node>> axes = new LinkedHashMap<>();
    section
        .entries()
        .forEach(
            (key, node) -> {
              if (!(node instanceof Node.Sequence list) || list.items().isEmpty()) {
                throw node.place().error("expected a list of values");
              }
              if (list.items().stream().map(Sweep::label).distinct().count()
                  < list.items().size()) {
                throw node.place().error("a value is listed twice");
              }
              axes.put(key.equals("seeds") ? "seed" : key, list.items());
            });
    List<Node> seeds = axes.remove("seed");
    axes.put(
        "seed",
        seeds != null
            ? seeds
            : List.of(source.root().entries().getOrDefault("seed", Parser.value("", "seed", "0"))));
    double total = axes.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
    if (total > MOST_POINTS) {
      throw section
          .place()
          .error(Text.format("it has %.0f points, and the limit is %d", total, MOST_POINTS));
    }
    Sweep sweep = new Sweep(source.without("sweep"), axes);
    sweep.requireAnyValid();
    return sweep;
  }

  /** A misspelt key would fail every point alike, so it is refused before any runs. */
  private void requireAnyValid() {
    List<String> first = List.of();
    for (int index : Streams.subset(size(), 200)) {

      List<String> problems = new ArrayList<>();
      point(index + 1).source.bind(problems);
      if (problems.isEmpty()) {
        return;
      }
      first = first.isEmpty() ? problems : first;
    }
    throw new BadInput(first);
  }

  public int size() {
    return axes.values().stream().mapToInt(List::size).reduce(1, (a, b) -> a * b);
  }

  /** The swept keys, without the seed. */
  List<String> keys() {
    return axes.keySet().stream().limit(axes.size() - 1L).toList();
  }

  /** Points are numbered from 1. */
  public Point point(int number) {
    Map<String, String> settings = new LinkedHashMap<>();
    Source source = base;
    int block = size();
    for (Map.Entry<String, List<Node>> axis : axes.entrySet()) {
      block /= axis.getValue().size();
      Node value = axis.getValue().get((number - 1) / block % axis.getValue().size());
      settings.put(axis.getKey(), label(value));
      source = source.with(axis.getKey(), value);
    }
    return new Point(number, settings, source);
  }

  private static String label(Node value) {
    return value.plain() instanceof String text
        ? text
        : Json.compact(value.plain()).replace("\"", "");
  }

  /** Names a point by its whole experiment and its data, so that no stale result is ever reused. */
  String identity(Point point) {
    return identities.computeIfAbsent(point.number, number -> identify(point));
  }

  private String identify(Point point) {
    String content =
        Json.compact(
            List.of(
                ResultFiles.version(),
                Objects.requireNonNull(decisive(point.source.root()).plain()),
                NamedFiles.of(List.of(point.source)).read().stream()
                    .map(file -> checksums.computeIfAbsent(file, Sweep::checksum))
                    .toList()));
    return java.util.UUID.nameUUIDFromBytes(content.getBytes(StandardCharsets.UTF_8)).toString();
  }

  /** The number of workers changes no result, so a sweep may be resumed with another. */
  private Node decisive(Node.Mapping experiment) {
    return experiment.entries().get("system") instanceof Node.Mapping system
            && !axes.containsKey("system.workers")
        ? experiment.with("system", system.without("workers"))
        : experiment;
  }

  private static long checksum(Path file) {
    return Folders.checksum(file, Hashing.crc32()).padToLong();
  }
}
