package org.kreach.control.internal.episodes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.kreach.control.internal.policy.Plan;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.internal.carry.CarryingPolicy;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.encoding.Envelope;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.internal.spi.PlugIns;

/**
 * Runs episodes in closed loop: the policy's input plus an order's offsets, held within limits.
 *
 * @param policy null if the offsets alone are the inputs
 * @param automaton an episode stops once this is settled; null if it runs to its length
 * @param limits the least inputs and the greatest, in two rows; or no rows
 */
public record Pilot(@Nullable Policy policy, @Nullable Automaton automaton, Matrix limits) {
  /** Applies the offsets as they are, to the end. */
  public static final Pilot OPEN_LOOP = new Pilot(null, null, new Matrix(0, 0));

  /** Applies a policy as it is. */
  public static Pilot of(Policy policy, @Nullable Automaton automaton) {
    return new Pilot(policy, automaton, OPEN_LOOP.limits);
  }

  public Recording play(EpisodicSystem system, Order order) {
    try (EpisodicSystem.Episode episode = system.reset(order.seed())) {
      Matrix first = read(episode, system);
      Require.that(
          first.isFinite(0),
          "the first reading must be finite, but is %s after the reset with seed %d",
          Text.vector(first.data),
          order.seed());
      CarryingPolicy law =
          CarryingPolicy.of(
              policy != null ? policy : (step, state) -> new double[system.inputDimension()]);
      List<Matrix> readings = new ArrayList<>(List.of(first));
      List<Matrix> inputs = new ArrayList<>(List.of(new Matrix(0, system.inputDimension())));
      Matrix carried = law.carry().start(0, first);
      double[] mode = automaton == null ? new double[] {Automaton.OPEN} : automaton.start(0, first);
      EpisodicSystem.Status status = EpisodicSystem.Status.RUNNING;
      for (int step = 0;
          step < order.length()
              && status == EpisodicSystem.Status.RUNNING
              && Automaton.isOpen(mode[0]);
          step++) {
        Matrix input =
            applied(law.inputs(step, readings.get(step), carried), order.offsets(), step);
        Require.size("the policy's input", input.cols, system.inputDimension());
        status = episode.step(input.data.clone());
        Matrix next = status == EpisodicSystem.Status.FAILED ? null : read(episode, system);
        if (next == null || !next.isFinite(0)) {
          status = EpisodicSystem.Status.FAILED;
          next = Matrix.row(Vectors.filled(first.cols, Double.NaN));
        } else {
          carried = law.carry().update(step, carried, readings.get(step), input, next);
          mode = automaton == null ? mode : automaton.read(step + 1, mode, next);
        }
        inputs.add(input);
        readings.add(next);
      }
      return new Recording(
          Matrix.stack(readings), Matrix.stack(inputs), status == EpisodicSystem.Status.DONE);
    }
  }

  private static Matrix read(EpisodicSystem.Episode episode, EpisodicSystem system) {
    double[] reading = episode.reading().clone();
    Require.size("a reading", reading.length, system.stateDimension());
    return Matrix.row(reading);
  }

  private Matrix applied(Matrix wanted, Matrix offsets, int step) {
    wanted.requireFinite("the policy's inputs");
    return Matrix.fill(
        1,
        wanted.cols,
        (i, j) -> {
          double input = wanted.data[j] + (offsets.rows == 0 ? 0 : offsets.get(step, j));
          return limits.rows == 0
              ? input
              : Vectors.clamp(input, limits.get(0, j), limits.get(1, j));
        });
  }

  /**
   * Whether it would have applied the same inputs, and stopped at the same step, given the same
   * readings.
   */
  public boolean wouldGive(Order order, Recording earlier) {
    Recording again = play(new Replayed(earlier), order);
    return Arrays.equals(again.toRows().data, earlier.toRows().data);
  }

  /** Shows a recording's readings whatever the inputs, and fails when they run out. */
  private static final class Replayed implements EpisodicSystem, EpisodicSystem.Episode {
    private final Recording recording;
    private int step;

    Replayed(Recording recording) {
      this.recording = recording;
    }

    @Override
    public int stateDimension() {
      return recording.readings().cols;
    }

    @Override
    public int inputDimension() {
      return recording.inputs().cols;
    }

    @Override
    public Episode reset(long seed) {
      return this;
    }

    @Override
    public double[] reading() {
      return recording.readings().point(step);
    }

    @Override
    public Status step(double[] input) {
      step++;
      return step > recording.steps()
          ? Status.FAILED
          : step == recording.steps() && recording.done() ? Status.DONE : Status.RUNNING;
    }
  }

  /**
   * A planned policy is written whole. Any other, and the problem, must be supplied to {@link
   * #read}.
   */
  public void write(Encoder out) {
    out.flag(policy instanceof Plan).flag(policy != null);
    if (policy instanceof Plan plan) {
      Require.that(
          plan.isWritable(),
          "a policy from this estimator cannot be saved, so it cannot go to a cluster");
      plan.write(out);
    }
    out.flag(automaton != null).matrix(limits);
  }

  public static Pilot read(
      Decoder in,
      IntFunction<PlugIns> plugIns,
      Supplier<Policy> given,
      Supplier<ReachProblem> problem) {
    boolean planned = in.flag();
    boolean present = in.flag();
    return new Pilot(
        planned ? Plan.read(in, Envelope.POLICY.newest(), plugIns) : present ? given.get() : null,
        in.flag() ? Automaton.of(problem.get()) : null,
        in.matrix());
  }
}
