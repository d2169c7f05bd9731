package org.kreach.simulators.internal.process;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.kreach.core.EpisodicSystem;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Json;
import org.kreach.simulators.internal.batches.EpisodeWorker;
import org.kreach.simulators.internal.batches.EpisodicSimulator;

/**
 * An outside program that is reset and stepped. It answers {@code reset SEED} and {@code step U1 U2
 * …} with a line of readings each, which after a step may end in {@code done} or {@code failed}.
 */
public record EpisodicProcess(
    List<String> command,
    Path folder,
    List<String> stateNames,
    List<String> inputNames,
    double timeout,
    int workers)
    implements EpisodicSimulator {
  @Override
  public String settings() {
    return Json.compact(
        List.of("episodes", command, folder.toAbsolutePath().normalize(), stateNames, inputNames));
  }

  @Override
  public EpisodeWorker start() {
    // Each reply is checked before the next request, so nonsense leaves the finished episodes good.
    return new Copy(
        new Program(
            command,
            folder,
            timeout,
            "if it expects a count, a seed and then states, set protocol: transitions",
            BadInput::new),
        stateNames.size(),
        inputNames.size());
  }

  private record Copy(Program program, int stateDimension, int inputDimension)
      implements EpisodeWorker {
    @Override
    public Episode reset(long seed) {
      return new Run(program, stateDimension, seed);
    }

    @Override
    public void close() {
      program.close();
    }
  }

  private static final class Run implements EpisodicSystem.Episode {
    private final Program program;
    private final long seed;
    private int steps;
    private double[] reading;

    Run(Program program, int size, long seed) {
      this.program = program;
      this.seed = seed;
      String request = "reset " + seed;
      reading = program.parse(answer(request), size, () -> "'" + request + "'");
    }

    private String answer(String request) {
      program.ask(request + "\n");
      return program.reply(() -> "no reply to '" + request + "'" + place());
    }

    private String place() {
      return steps == 0 ? "" : " in step " + steps + " after 'reset " + seed + "'";
    }

    @Override
    public double[] reading() {
      return reading;
    }

    @Override
    public EpisodicSystem.Status step(double[] input) {
      steps++;
      StringBuilder request = new StringBuilder("step");
      Arrays.stream(input).forEach(value -> request.append(' ').append(value));
      String line = answer(request.toString());
      EpisodicSystem.Status status =
          line.endsWith("done")
              ? EpisodicSystem.Status.DONE
              : line.endsWith("failed")
                  ? EpisodicSystem.Status.FAILED
                  : EpisodicSystem.Status.RUNNING;
      String numbers =
          status == EpisodicSystem.Status.RUNNING
              ? line
              : line.replaceFirst("(^|[\\s,]+)(done|failed)$", "");
      // A simulator that has failed may have nothing to read.
      if (status != EpisodicSystem.Status.FAILED || !numbers.isEmpty()) {
        reading = program.parse(numbers, reading.length, () -> "'" + request + "'" + place());
      }
      return status;
    }
  }
}
