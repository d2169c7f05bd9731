package org.kreach.experiments.job;

import java.util.List;
import java.util.Objects;
import org.kreach.control.Goal;
import org.kreach.control.internal.episodes.EpisodeRunner;
import org.kreach.control.internal.episodes.Order;
import org.kreach.control.internal.episodes.Pilot;
import org.kreach.control.internal.episodes.Recording;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.Policies;
import org.kreach.core.internal.encoding.Decoder;
import org.kreach.core.internal.encoding.Encoder;
import org.kreach.experiments.Spec;
import org.kreach.experiments.types.SavedPolicies;
import org.kreach.experiments.types.Setting;
import org.kreach.simulators.internal.batches.Batch;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.batches.EpisodeWorker;
import org.kreach.simulators.internal.batches.EpisodicSimulator;
import org.kreach.simulators.internal.batches.Script;

/**
 * A job's simulator that is reset and stepped. Its episodes go through the dispatcher, and so to
 * the workers, the journal or a cluster.
 *
 * @param section where an executor finds a policy that was given: {@code policy} or {@code samples}
 */
public record DispatchedEpisodes(
    EpisodicSimulator simulator, Dispatcher dispatcher, double[] periods, String section)
    implements EpisodicSystem, EpisodeRunner {
  /** For episodes under the policy that the samples name. */
  public DispatchedEpisodes underTheSamplesPolicy() {
    return new DispatchedEpisodes(simulator, dispatcher, periods, "samples");
  }

  @Override
  public int stateDimension() {
    return simulator.stateNames().size();
  }

  @Override
  public int inputDimension() {
    return simulator.inputNames().size();
  }

  /** One episode by itself, on a copy of its own. */
  @Override
  public Episode reset(long seed) {
    EpisodeWorker copy = simulator.start();
    try {
      Episode episode = copy.reset(seed);
      return new Episode() {
        @Override
        public double[] reading() {
          return episode.reading();
        }

        @Override
        public Status step(double[] input) {
          return episode.step(input);
        }

        @Override
        public void close() {
          try (copy) {
            episode.close();
          }
        }
      };
    } catch (RuntimeException e) {
      copy.close();
      throw e;
    }
  }

  @Override
  public List<Recording> run(Pilot pilot, List<Order> orders) {
    Script script = new Piloted(pilot, stateDimension(), section);
    return dispatcher
        .answer(
            orders.stream().map(order -> new Batch(order.seed(), order.toRow(), script)).toList())
        .stream()
        .map(reply -> Recording.fromRows(reply.rows(), stateDimension()))
        .toList();
  }

  /** On an executor: the script that was sent as these bytes. */
  static Script script(byte[] bytes, Sections sections, Sampling sampling) {
    Decoder in = new Decoder(bytes);
    String section = in.text();
    Experiment experiment = sections.experiment();
    Spec<Goal> spec =
        section.equals("samples")
            ? Objects.requireNonNull(experiment.samples()).policy()
            : experiment.policy();
    Setting setting = sampling.setting();
    Pilot pilot =
        Pilot.read(
            in,
            SavedPolicies.plugIns(setting.registry()),
            () ->
                spec != null && spec.create(sampling.forInputs()) instanceof Goal.Given given
                    ? given.policy()
                    : Policies.none(),
            () ->
                sampling
                    .frame()
                    .periods()
                    .wrap(Objects.requireNonNull(experiment.problem()).create(setting)));
    return new Piloted(pilot, setting.stateDimension(), section);
  }

  private record Piloted(Pilot pilot, int readings, String section) implements Script {
    @Override
    public Batch play(EpisodicSystem copy, Batch request) {
      return new Batch(
          request.seed(), pilot.play(copy, Order.fromRow(request.seed(), request.rows())).toRows());
    }

    @Override
    public boolean wouldGive(Batch request, Batch reply) {
      return pilot.wouldGive(
          Order.fromRow(request.seed(), request.rows()),
          Recording.fromRows(reply.rows(), readings));
    }

    @Override
    public byte[] bytes() {
      Encoder out = new Encoder().text(section);
      pilot.write(out);
      return out.toBytes();
    }
  }
}
