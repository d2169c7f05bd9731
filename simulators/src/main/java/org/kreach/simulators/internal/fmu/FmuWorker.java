package org.kreach.simulators.internal.fmu;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Text;
import org.kreach.io.internal.files.BadInput;
import org.kreach.simulators.internal.batches.Batch;
import org.kreach.simulators.internal.batches.Worker;

/**
 * Answers batches with one instance. A row is a state, the held values, the step, and a length. A
 * length of 1 asks for the next state. A longer one asks what a restart changes: by how much the
 * last of so many steps differs, taken anew from its state.
 */
final class FmuWorker implements Worker {
  /** Whose instance exists, among the workers that must take turns. */
  private static final class Turn {
    @Nullable FmuWorker holder;
  }

  /** For each FMU that allows one instance in a process, whichever jobs use it. */
  private static final Map<String, Turn> TURNS = new ConcurrentHashMap<>();

  private final Binary binary;
  private final Wiring wiring;
  private final FmuSettings settings;
  private final Turn turn;
  private final Stepper stepper;

  FmuWorker(Binary binary, Wiring wiring, FmuSettings settings) {
    this.binary = binary;
    this.wiring = wiring;
    this.settings = settings;
    FmuArchive archive = binary.archive();
    turn =
        archive.offer().onlyOnce()
            ? TURNS.computeIfAbsent(archive.description().token(), token -> new Turn())
            : new Turn();
    stepper = new Stepper(binary, wiring, settings, Instance.Logging.OFF);
  }

  @Override
  public Batch advance(Batch batch) {
    synchronized (turn) {
      if (turn.holder != null && !equals(turn.holder)) {
        turn.holder.close();
      }
      turn.holder = this;
      Matrix rows = batch.rows();
      return new Batch(
          batch.seed(),
          Matrix.generate(
              "the next state", rows.rows, wiring.states().size(), i -> answer(rows.point(i))));
    }
  }

  private double[] answer(double[] row) {
    try {
      return run(stepper, row);
    } catch (FmuException fault) {
      String log = stepper.log();
      stepper.free();
      if (!binary.isHalted()) {
        if (row[row.length - 1] > 1) {
          return Vectors.filled(wiring.states().size(), Double.NaN);
        }
        log = log.isEmpty() ? replayedLog(row) : log;
      }
      int states = wiring.states().size();
      throw new BadInput(
          Text.format(
              "%s: %s, from %s%s; %s",
              settings.file(),
              fault.getMessage(),
              Text.vector(Arrays.copyOf(row, states)),
              wiring.held().isEmpty()
                  ? ""
                  : " under input " + Text.vector(Arrays.copyOfRange(row, states, row.length - 2)),
              FmuLog.quoted(log)),
          fault);
    }
  }

  /** Logging costs time, so it is off; but some FMUs then keep even their errors to themselves. */
  private String replayedLog(double[] row) {
    Stepper loud = new Stepper(binary, wiring, settings, Instance.Logging.ON);
    try {
      run(loud, row);
      return loud.log();
    } catch (FmuException again) {
      return loud.log();
    } finally {
      loud.free();
    }
  }

  private double[] run(Stepper with, double[] row) {
    int states = wiring.states().size();
    double[] held = Arrays.copyOfRange(row, states, row.length - 2);
    double step = row[row.length - 2];
    int length = (int) row[row.length - 1];
    double[] before = Arrays.copyOf(row, states);
    with.begin(before, held, step);
    double[] after = with.advance();
    for (int k = 1; k < length && Double.isFinite(Vectors.sumOfAbs(after)); k++) {
      before = after;
      after = with.advance();
    }
    if (length > 1 && Double.isFinite(Vectors.sumOfAbs(after))) {
      with.begin(before, held, settings.clocked() ? step + length - 1 : step);
      Vectors.addScaled(after, -1, with.advance());
    }
    return after;
  }

  @Override
  public void close() {
    synchronized (turn) {
      if (equals(turn.holder)) {
        stepper.terminate();
        turn.holder = null;
      }
    }
  }
}
