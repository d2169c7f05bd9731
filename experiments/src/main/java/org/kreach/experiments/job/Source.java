package org.kreach.experiments.job;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.data.internal.logs.Dataset;
import org.kreach.experiments.config.RecordBinder;
import org.kreach.experiments.config.Registry;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Node;
import org.kreach.io.internal.formats.Parser;
import org.kreach.simulators.internal.batches.BatchRunner;

/**
 * An experiment before it is bound.
 *
 * @param name the file's name without its ending
 * @param folder what paths are relative to
 * @param earlierHash of the samples, if the experiment comes from a result.json
 * @param cluster where batches run, if not in this process
 */
public record Source(
    Node.Mapping root,
    String name,
    Path folder,
    Registry registry,
    boolean commandsAllowed,
    @Nullable String earlierHash,
    @Nullable BatchRunner cluster) {
  /** The sections that decide the samples. Whoever sets one of them expects other samples. */
  private static final Pattern SAMPLED = Pattern.compile("(samples|system|seed|policy)(\\..*)?");

  public Source(Node.Mapping root, String name, Path folder, Registry registry) {
    this(root, name, folder, registry, false, null, null);
  }

  /** An experiment file, or the experiment inside a result.json. */
  public static Source read(Path file, Registry registry) {
    Node.Mapping root = Parser.file(file);
    String hash = null;
    if (root.entries().containsKey("format")
        && root.entries().get("experiment") instanceof Node.Mapping inner) {
      hash =
          root.entries().get("data") instanceof Node.Mapping data
                  && data.entries().get("sha256") instanceof Node.Scalar sum
              ? sum.text()
              : null;
      root = migrated(inner);
    }
    return new Source(
        root,
        String.valueOf(file.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", ""),
        Objects.requireNonNullElse(file.getParent(), Path.of("")),
        registry,
        false,
        hash,
        null);
  }

  /** A result that names no {@code workers} was made when a program got each call as one batch. */
  private static Node.Mapping migrated(Node.Mapping experiment) {
    return experiment.entries().get("system") instanceof Node.Mapping system
            && system.entries().get("type") instanceof Node.Scalar type
            && "process".equals(type.text())
            && !system.entries().containsKey("workers")
        ? experiment.with("system.batch", new Node.Scalar(system.place(), "1024"))
        : experiment;
  }

  public Source on(BatchRunner runner) {
    return new Source(root, name, folder, registry, commandsAllowed, earlierHash, runner);
  }

  /** A warning if these are not the samples that the result being run again was made from. */
  public Optional<Diagnostic> change(Dataset data) {
    return earlierHash == null || earlierHash.equals(data.hash())
        ? Optional.empty()
        : Optional.of(
            Code.DATA_CHANGED.of(
                "The samples are not those that this result was made from: the data or the"
                    + " simulator has changed, so the answers may differ."));
  }

  public Source with(String path, Node value) {
    return new Source(
        root.with(path, value),
        name,
        folder,
        registry,
        commandsAllowed,
        SAMPLED.matcher(path).matches() ? null : earlierHash,
        cluster);
  }

  /** Applies {@code key.path=value}. */
  public Source set(String assignment) {
    int equals = assignment.indexOf('=');
    if (equals <= 0) {
      throw new BadInput("--set " + assignment + ": expected key.path=value");
    }
    String path = assignment.substring(0, equals).strip();
    String value = assignment.substring(equals + 1);
    // An empty section in a file asks for its defaults, so here it must be taken out.
    return value.isBlank() && !path.contains(".")
        ? without(path)
        : with(path, Parser.value("--set", path, value));
  }

  /**
   * Binds every section that can be bound, and adds what is wrong with the others to the problems.
   */
  public RecordBinder.Bound bind(List<String> problems) {
    return new RecordBinder(registry, folder, problems).bindLeniently(Experiment.class, root);
  }

  public Source without(String key) {
    return withRoot(root.without(key));
  }

  public Source withRoot(Node.Mapping other) {
    return new Source(other, name, folder, registry, commandsAllowed, earlierHash, cluster);
  }

  /** Lets the experiment start an outside program or an FMU. */
  public Source allowingCommands() {
    return new Source(root, name, folder, registry, true, earlierHash, cluster);
  }
}
