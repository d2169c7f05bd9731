package org.kreach.simulators.internal.fmu;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.kreach.core.Distribution;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Json;
import org.kreach.simulators.internal.batches.EpisodeWorker;
import org.kreach.simulators.internal.batches.EpisodicSimulator;

/**
 * An FMU that is initialised once for each episode, and only read. Nothing of it is run before the
 * first.
 */
public final class EpisodicFmu implements EpisodicSimulator {
  private final FmuSettings settings;
  private final FmuArchive archive;
  private final Loader loader;
  private final Wiring wiring;
  private final Randomness randomness;
  private final double timeout;

  /**
   * What an episode draws from its seed, beside the settings' disturbances.
   *
   * @param parameters drawn once, before the initialisation
   * @param readingNoise for so many readings. The FMU does not see it
   * @param identity tells the journal when any of the distributions has changed
   */
  public record Randomness(
      Map<String, Distribution> parameters,
      IntFunction<Distribution> readingNoise,
      String identity) {}

  /** The timeout is in seconds, for a reset or a step. */
  public EpisodicFmu(FmuSettings settings, Randomness randomness, double timeout) {
    this.settings = settings;
    this.randomness = randomness;
    this.timeout = timeout;
    // No state is set, and the exporter's own solver knows its model best.
    archive = FmuArchive.open(settings.file(), settings.mode(), InterfaceType.CO_SIMULATION);
    loader = new Loader(archive);
    archive.requireWholeSteps(settings.samplingTime());
    wiring = Wiring.forEpisodes(archive, settings, randomness.parameters().keySet());
    Stream.of(
            randomness.parameters().values(),
            settings.disturbances().values(),
            List.of(inputNoise(), readingNoise()))
        .flatMap(Collection::stream)
        .forEach(Fmu::requireRandom);
  }

  private Distribution inputNoise() {
    return settings.inputNoise().apply(Math.max(1, wiring.inputs().size()));
  }

  private Distribution readingNoise() {
    return randomness.readingNoise().apply(wiring.states().size());
  }

  @Override
  public List<String> stateNames() {
    return wiring.states().stream().map(Entry::name).toList();
  }

  @Override
  public List<String> inputNames() {
    return wiring.inputs().stream().map(Entry::name).toList();
  }

  @Override
  public int workers() {
    return settings.workers();
  }

  @Override
  public boolean allowsSeveral() {
    return !archive.offer().onlyOnce();
  }

  @Override
  public String settings() {
    return Json.compact(
        List.of(
            "episodes",
            archive.mode(),
            settings.samplingTime(),
            settings.finalEvent(),
            stateNames(),
            wiring.describeWritten(),
            wiring.parameters().values(),
            wiring.parameters().describeTexts(),
            randomness.identity()));
  }

  @Override
  public EpisodeWorker start() {
    return new Copy(loader.get());
  }

  @Override
  public void close() {
    loader.close();
  }

  /**
   * One instance. Its calls are made on a thread of their own, which can be left behind if one
   * hangs.
   */
  private final class Copy implements EpisodeWorker {
    /** Native code expects the stack of a main thread. */
    private static final long STACK = 16 << 20;

    private final Binary binary;
    private final Stepper stepper;
    private final Distribution inputNoise = inputNoise();
    private final Distribution readingNoise = readingNoise();
    private final ExecutorService thread =
        Executors.newSingleThreadExecutor(
            task -> {
              Thread own = new Thread(null, task, "fmu", STACK);
              own.setDaemon(true);
              return own;
            });

    Copy(Binary binary) {
      this.binary = binary;
      stepper = new Stepper(binary, wiring, settings, Instance.Logging.OFF);
    }

    @Override
    public int stateDimension() {
      return wiring.states().size();
    }

    @Override
    public int inputDimension() {
      return wiring.inputs().size();
    }

    @Override
    public Episode reset(long seed) {
      return new Run(seed);
    }

    private <T> T call(Supplier<String> place, Supplier<T> work) {
      try {
        return thread
            .submit(work::get)
            .get((long) (Math.min(timeout, 1e9) * 1e9), TimeUnit.NANOSECONDS);
      } catch (TimeoutException e) {
        String cause =
            Text.format(
                "it did not return within the timeout of %s s, %s; %s",
                Text.number(timeout), place.get(), FmuLog.quoted(stepper.log()));
        binary.abandon(cause);
        throw new BadInput(settings.file() + ": " + cause, e);
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof FmuException fault)) {
          Parallel.rethrow(e.getCause());
          throw new IllegalStateException(e);
        }
        String log = stepper.log();
        stepper.free();
        throw new BadInput(
            settings.file()
                + ": "
                + fault.getMessage()
                + ", "
                + place.get()
                + "; "
                + FmuLog.quoted(log),
            fault);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new CancellationException("kreach was told to stop");
      }
    }

    @Override
    public void close() {
      if (!binary.isHalted()) {
        call(
            () -> "as it was closed",
            () -> {
              stepper.terminate();
              return true;
            });
      }
      thread.shutdown();
    }

    private final class Run implements Episode {
      private final long seed;
      private final RandomGenerator random;
      private int steps;
      private double[] reading;

      Run(long seed) {
        this.seed = seed;
        random = Streams.of(seed, "episode", 0);
        double[] drawn =
            randomness.parameters().values().stream()
                .mapToDouble(each -> each.draw(1, random).get(0, 0))
                .toArray();
        reading =
            noisy(
                call(
                    () ->
                        "as it started"
                            + (drawn.length == 0
                                ? ""
                                : " with "
                                    + randomness.parameters().keySet()
                                    + " = "
                                    + Text.vector(drawn)),
                    () -> stepper.reset(drawn)));
      }

      private double[] noisy(double[] values) {
        Vectors.addScaled(values, 1, readingNoise.draw(1, random).point(0));
        return values;
      }

      @Override
      public double[] reading() {
        return reading;
      }

      @Override
      public Status step(double[] input) {
        steps++;
        double[] held = settings.held(Matrix.row(input), inputNoise, random).data;
        return call(
            () ->
                Text.format(
                    "in step %d of the episode with seed %d, under input %s",
                    steps, seed, Text.vector(held)),
            () -> {
              try {
                reading = noisy(stepper.proceed(held));
                return Status.RUNNING;
              } catch (FmuException.Ended ended) {
                reading = noisy(stepper.read());
                return Status.DONE;
              }
            });
      }
    }
  }
}
