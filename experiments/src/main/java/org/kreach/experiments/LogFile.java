package org.kreach.experiments;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.experiments.config.Registry;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.types.BuiltIns;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;
import org.kreach.io.internal.formats.Place;

/**
 * Reads a log as the {@code samples} section of an experiment file does. Instances are immutable.
 *
 * <pre>{@code
 * LogFile.of(Path.of("oven.csv")).state("core", "wall").input("heat").with("time", "t").read()
 * }</pre>
 */
public final class LogFile {
  private static final Place PLACE = new Place("LogFile", 0, "");

  private static final Registry REGISTRY = new Registry(List.of(new BuiltIns()));

  private final Node.Mapping keys;

  private LogFile(Node.Mapping keys) {
    this.keys = keys;
  }

  /** One file, or several that each start a new episode. */
  public static LogFile of(Path... files) {
    return new LogFile(new Node.Mapping(PLACE, Map.of()))
        .listing("file", Arrays.stream(files).map(Path::toString));
  }

  /** Files side by side; each name then stands for that file's columns. */
  public static LogFile sideBySide(Map<String, Path> files) {
    Map<String, Node> named = new TreeMap<>();
    files.forEach((name, file) -> named.put(name, new Node.Scalar(PLACE, file.toString())));
    return new LogFile(new Node.Mapping(PLACE, Map.of("file", new Node.Mapping(PLACE, named))));
  }

  /** The columns of the state, by name or by number from 1. */
  public LogFile state(String... columns) {
    return listing("state", Arrays.stream(columns));
  }

  /** The columns of the input. */
  public LogFile input(String... columns) {
    return listing("input", Arrays.stream(columns));
  }

  /**
   * Sets any other key of {@code samples} to a value in YAML, as in {@code with("missing",
   * "drop")}.
   *
   * @throws IllegalArgumentException if the value is not YAML
   */
  public LogFile with(String key, String value) {
    return BadInput.asArgument(
        () -> new LogFile(keys.with(key, Parser.value(PLACE.source(), key, value))));
  }

  private LogFile listing(String key, Stream<String> items) {
    return new LogFile(
        keys.with(
            key,
            new Node.Sequence(
                PLACE, items.<Node>map(item -> new Node.Scalar(PLACE, item)).toList())));
  }

  /**
   * Reads the files.
   *
   * @throws IllegalArgumentException with the file, the place and the cause, if they cannot be read
   */
  public Contents read() {
    Node.Mapping root = new Node.Mapping(PLACE, Map.of("samples", keys));
    return new Contents(
        BadInput.asArgument(() -> Job.samplesOf(new Source(root, "log", Path.of(""), REGISTRY))));
  }

  /** What a log holds. */
  public static final class Contents {
    private final Dataset data;

    private Contents(Dataset data) {
      this.data = data;
    }

    public Transitions transitions() {
      return data.transitions();
    }

    public List<String> stateNames() {
      return List.copyOf(data.stateNames());
    }

    public List<String> inputNames() {
      return List.copyOf(data.inputNames());
    }

    /** Rows that were dropped, jumps in time, and other faults of the log. */
    public List<Diagnostic> diagnostics() {
      return List.copyOf(data.diagnostics());
    }
  }
}
