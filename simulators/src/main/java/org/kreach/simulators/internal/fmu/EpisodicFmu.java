package org.kreach.simulators.internal.fmu;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import org.kreach.core.Distribution;
import org.kreach.core.internal.text.Require;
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
  private final EpisodePlayer.Setup setup;
  private final Set<EpisodePlayer> players = ConcurrentHashMap.newKeySet();
  private boolean closed;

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
    // No state is set, and the exporter's own solver knows its model best.
    archive = FmuArchive.open(settings.file(), settings.mode(), InterfaceType.CO_SIMULATION);
    loader = new Loader(archive);
    archive.requireWholeSteps(settings.samplingTime());
    wiring = Wiring.forEpisodes(archive, settings, randomness.parameters().keySet());
    setup =
        new EpisodePlayer.Setup(
            settings,
            wiring,
            randomness.parameters(),
            Fmu.requireRandom(settings.inputNoise().apply(Math.max(1, wiring.inputs().size()))),
            Fmu.requireRandom(randomness.readingNoise().apply(wiring.states().size())),
            timeout);
    randomness.parameters().values().forEach(Fmu::requireRandom);
    settings.disturbances().values().forEach(Fmu::requireRandom);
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
  public synchronized EpisodeWorker start() {
    Require.that(!closed, "the simulator has been closed");
    EpisodePlayer player = new EpisodePlayer(loader.get(), setup, players::remove);
    players.add(player);
    return player;
  }

  /** Also ends the episodes that a caller has left open, whose code is about to be unloaded. */
  @Override
  public synchronized void close() {
    closed = true;
    try {
      players.forEach(EpisodePlayer::close);
    } finally {
      loader.close();
    }
  }
}
