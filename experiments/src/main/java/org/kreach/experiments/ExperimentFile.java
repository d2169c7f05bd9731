package org.kreach.experiments;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.kreach.control.Solution;
import org.kreach.core.Diagnostic;
import org.kreach.experiments.cluster.Invocation;
import org.kreach.experiments.job.Job;
import org.kreach.experiments.job.Source;
import org.kreach.experiments.results.SavedRun;
import org.kreach.experiments.types.BuiltIns;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.files.OutputFiles;

/**
 * Runs an experiment file, or a {@code result.json}, as {@code kreach run} does. Instances are
 * immutable.
 *
 * <pre>{@code
 * ExperimentFile.of(Path.of("oven.yaml")).with("problem.horizon", "20").run(Path.of("results"))
 * }</pre>
 */
public final class ExperimentFile {
  private final Path file;
  private final List<String> settings;
  private final List<KreachModule> plugins;
  private final boolean commandsAllowed;

  private ExperimentFile(
      Path file, List<String> settings, List<KreachModule> plugins, boolean commandsAllowed) {
    this.file = file;
    this.settings = settings;
    this.plugins = plugins;
    this.commandsAllowed = commandsAllowed;
  }

  /** The file is read when it is run. */
  public static ExperimentFile of(Path file) {
    return new ExperimentFile(file, List.of(), List.of(), false);
  }

  /** Overrides the key at a dotted path with a value in YAML, as {@code --set} does. */
  public ExperimentFile with(String key, String value) {
    return new ExperimentFile(
        file,
        Stream.concat(settings.stream(), Stream.of(key + "=" + value)).toList(),
        plugins,
        commandsAllowed);
  }

  /** Adds the types of a plug-in. */
  public ExperimentFile withPlugin(KreachModule plugin) {
    return new ExperimentFile(
        file,
        settings,
        Stream.concat(plugins.stream(), Stream.of(plugin)).toList(),
        commandsAllowed);
  }

  /** Lets the experiment start an outside program or an FMU, which may do anything. */
  public ExperimentFile allowingCommands() {
    return new ExperimentFile(file, settings, plugins, true);
  }

  /**
   * Solves the experiment, and writes its results to a folder.
   *
   * @throws IllegalArgumentException with every problem on a line of its own, if the experiment is
   *     refused
   */
  public Result run(Path folder) {
    return BadInput.asArgument(
        () -> {
          OutputFiles.requireWritable(folder);
          Source source =
              new Invocation(file, settings, List.of(), commandsAllowed)
                  .read(BuiltIns.with(plugins));
          try (Job job = Job.of(source)) {
            return new Result(SavedRun.of(job, 1, file, folder));
          }
        });
  }

  /** What a run found. */
  public static final class Result {
    private final SavedRun saved;

    private Result(SavedRun saved) {
      this.saved = saved;
    }

    /** The probabilities, in the order of the starts, with the policy and their support. */
    public Solution solution() {
      return saved.run().solution();
    }

    /** Every warning, as in {@code result.json}. */
    public List<Diagnostic> diagnostics() {
      return List.copyOf(saved.warnings());
    }
  }
}
