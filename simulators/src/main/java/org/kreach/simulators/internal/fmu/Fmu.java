package org.kreach.simulators.internal.fmu;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Diagnostic;
import org.kreach.core.Transitions;
import org.kreach.core.internal.diagnostics.Code;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.random.Streams;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.formats.Json;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.batches.Simulator;
import org.kreach.simulators.internal.batches.Worker;

/**
 * An FMU as a simulator without noise. Nothing of it is unpacked or run before the first
 * transition.
 */
public final class Fmu implements Simulator {
  /** The lengths of the runs that look for what a restart loses, as far as the horizon goes. */
  private static final int[] PROBES = {2, 2, 2, 2, 2, 2, 2, 2, 3, 3, 4, 6, 10, 16, 32, 64};

  /**
   * A restart may change a step by this share of the spread of steps, since solvers are not exact.
   */
  private static final double HARMLESS = 0.01;

  private final FmuSettings settings;
  private final FmuArchive archive;
  private final Wiring wiring;
  private final Dispatcher dispatcher;
  private @Nullable Binary binary;

  public Fmu(FmuSettings settings, Dispatcher dispatcher) {
    this.settings = settings;
    this.dispatcher = dispatcher;
    archive = FmuArchive.open(settings.file(), settings.mode());
    archive.requireWholeSteps(settings.samplingTime());
    wiring = Wiring.of(archive, settings);
  }

  public List<String> stateNames() {
    return wiring.states().stream().map(Entry::name).toList();
  }

  public List<String> inputNames() {
    return wiring.inputs().stream().map(Entry::name).toList();
  }

  /** The next states, under held inputs and disturbances, from the given steps. */
  public Matrix advance(Matrix states, Matrix held, double[] steps) {
    return ask(states, held, steps, Vectors.filled(states.rows, 1));
  }

  private Matrix ask(Matrix states, Matrix held, double[] steps, double[] lengths) {
    // An FMU takes no seed, so the size of batches changes nothing.
    return dispatcher.advance(
        states.beside(held).beside(Matrix.column(steps)).beside(Matrix.column(lengths)),
        settings.batch(),
        Streams.of(0, "unused", 0));
  }

  /**
   * Every transition restarts the FMU, which is right only if its state and step are all that it
   * remembers.
   */
  @Override
  public List<Diagnostic> diagnose(Transitions samples, int horizon) {

    int size = wiring.states().size();
    Matrix all = Matrix.of(samples.states());
    int[] rows = Streams.subset(samples.count(), PROBES.length);
    Matrix from = all.select(rows);
    double[] typical =
        settings.disturbances().values().stream()
            .mapToDouble(each -> each.draw(1, Streams.of(0, "probing", 0)).get(0, 0))
            .toArray();
    Matrix changes =
        ask(
            from.columns(Vectors.range(size)),
            Matrix.of(samples.inputs()).select(rows).beside(Matrix.repeat(typical, rows.length)),
            settings.clocked() ? from.column(size) : new double[rows.length],
            Vectors.of(rows.length, i -> Math.min(Math.max(2, horizon), PROBES[i])));
    int[] finite = Vectors.where(samples.count(), i -> !samples.failed(i));
    for (int j = 0; j < size; j++) {
      int state = j;
      double[] steps =
          Vectors.of(
              finite.length, i -> samples.next().get(finite[i], state) - all.get(finite[i], state));
      double allowed = HARMLESS * (Vectors.deviation(steps) + Math.abs(Vectors.mean(steps)));
      double worst =
          Arrays.stream(changes.column(j)).filter(Double::isFinite).map(Math::abs).max().orElse(0);
      if (worst > allowed) {
        return List.of(
            Code.FMU_REMEMBERS.of(
                Text.format(
                    "Each transition restarts the FMU from its state, and that changed a step of %s"
                        + " by %s against an unbroken run. The FMU keeps something more, so the"
                        + " estimate and its validation may both be wrong.",
                    stateNames().get(j), Text.number(worst)),
                "Name its discrete or hidden variables in states. If it changes with time, add the"
                    + " key clock; if it ticks both as it starts and at a step's end, set"
                    + " final-event to false."));
      }
    }
    return List.of();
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
            wiring.written().entrySet().stream()
                .map(each -> each.getKey().name() + "=" + each.getValue())
                .toList(),
            wiring.parameters().values(),
            wiring.parameters().texts().entrySet().stream()
                .map(each -> each.getKey().name() + "=" + each.getValue())
                .toList()));
  }

  @Override
  public synchronized Worker start() {
    if (binary == null) {
      binary = Binary.load(archive);
    }
    return new FmuWorker(binary, wiring, settings);
  }

  @Override
  public synchronized void close() {
    if (binary != null) {
      binary.close();
      binary = null;
    }
  }
}
