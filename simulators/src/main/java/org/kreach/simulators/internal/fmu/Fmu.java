package org.kreach.simulators.internal.fmu;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.Distribution;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Require;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Json;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.batches.Simulator;
import org.kreach.simulators.internal.batches.Worker;

/**
 * An FMU as a simulator. Every transition restarts it, which is right only if its state and step
 * are all that it remembers. Nothing of it is unpacked or run before the first transition.
 */
public final class Fmu implements Simulator {
  private static final String REMEDY =
      "Name its discrete or hidden variables, such as a delayed input, in states. For each state"
          + " that it calculates as it starts, name the parameter that sets it under start-values."
          + " If it changes with time, add the key clock; if it ticks both as it starts and at a"
          + " step's end, set final-event to false. Or set protocol: episodes, which never restarts"
          + " it.";

  private final FmuSettings settings;
  private final FmuArchive archive;
  private final Wiring wiring;
  private final Distribution inputNoise;
  private final Dispatcher dispatcher;
  private final Loader loader;

  public Fmu(FmuSettings settings, Dispatcher dispatcher) {
    this.settings = settings;
    this.dispatcher = dispatcher;
    // The states of model exchange can always be set.
    archive = FmuArchive.open(settings.file(), settings.mode(), InterfaceType.MODEL_EXCHANGE);
    loader = new Loader(archive);
    archive.requireWholeSteps(settings.samplingTime());
    try {
      wiring = Wiring.of(archive, settings);
    } catch (Wiring.Unsettable e) {
      throw new IllegalArgumentException(
          e.getMessage() + ". Or set protocol: episodes, which sets no state", e);
    }
    inputNoise = requireRandom(settings.inputNoise().apply(Math.max(1, wiring.inputs().size())));
    settings.disturbances().values().forEach(Fmu::requireRandom);
  }

  static Distribution requireRandom(Distribution noise) {
    Require.that(noise.isRandom(), "noise must be random; grid and sobol are sampling plans");
    return noise;
  }

  public List<String> stateNames() {
    return wiring.states().stream().map(Entry::name).toList();
  }

  public List<String> inputNames() {
    return wiring.inputs().stream().map(Entry::name).toList();
  }

  Matrix held(Matrix inputs, RandomGenerator random) {
    return settings.held(inputs, inputNoise, random);
  }

  /** The next states, under held inputs and disturbances, from the given steps. */
  Matrix advance(Matrix states, Matrix held, double[] steps) {
    Matrix ones = Matrix.column(Vectors.filled(states.rows, 1));
    return ask(states.beside(held).beside(Matrix.column(steps)).beside(ones), settings.batch());
  }

  private Matrix ask(Matrix rows, @Nullable Integer batch) {
    // An FMU takes no seed, so the size of batches changes nothing.
    return dispatcher.advance(rows, batch, Streams.of(0, "unused", 0));
  }

  @Override
  public List<Diagnostic> diagnose(Transitions samples, int horizon) {
    return probe(SampledRuns.of(samples, wiring.states().size(), horizon, this::held)).stream()
        .toList();
  }

  @Override
  public void requireFitForBounds(List<Diagnostic> found) {
    for (Diagnostic each : found) {
      if (each.code().equals(Code.FMU_REMEMBERS.id())) {
        throw new BadInput(
            settings.file()
                + ": it can give no exact bound, certificate or reference. "
                + each.text());
      }
    }
  }

  /** A warning if a restart changes any step of these runs. */
  Optional<Diagnostic> probe(List<UnbrokenRun> runs) {
    if (runs.isEmpty()) {
      return Optional.empty();
    }
    int room = runs.stream().mapToInt(UnbrokenRun::length).max().orElseThrow();
    Matrix rows = Matrix.stack(runs.stream().map(run -> Matrix.row(run.row(room))).toList());
    return RestartComparison.firstChange(runs, ask(rows, null), stateNames(), archive.mode())
        .map(
            change ->
                Code.FMU_REMEMBERS.of(
                    "Each transition restarts the FMU from its state, and that "
                        + change
                        + ". The FMU keeps something more, so its transitions are not the model's.",
                    REMEDY));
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
            archive.mode(),
            settings.samplingTime(),
            settings.clocked(),
            settings.finalEvent(),
            stateNames(),
            wiring.describeWritten(),
            wiring.parameters().values(),
            wiring.parameters().describeTexts()));
  }

  @Override
  public Worker start() {
    return new FmuWorker(loader.get(), wiring, settings);
  }

  @Override
  public void close() {
    loader.close();
  }
}
