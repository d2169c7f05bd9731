package org.kreach.experiments.job;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.kreach.core.StochasticSystem;
import org.kreach.experiments.types.Setting;
import org.kreach.simulators.internal.batches.Dispatcher;
import org.kreach.simulators.internal.batches.Script;

/** An experiment's system, without its other sections. Closing it stops an outside simulator. */
public final class StandaloneSystem implements AutoCloseable {
  private final Sections sections;
  private final Sampling sampling;

  private StandaloneSystem(Sections sections, Sampling sampling) {
    this.sections = sections;
    this.sampling = sampling;
  }

  public static StandaloneSystem of(Source source) {
    Sections sections = new Sections(source);
    Setting blank = Sampling.blank(sections.experiment(), source);
    sections.require("system", "there is nothing to simulate");
    Sampling sampling = Sampling.ofSystem(sections, blank);
    sections.finish();
    return new StandaloneSystem(sections, Objects.requireNonNull(sampling));
  }

  /** Null if it is only reset and stepped. */
  public @Nullable StochasticSystem system() {
    return sampling.system();
  }

  /** Null unless it is. */
  public @Nullable DispatchedEpisodes episodes() {
    return sampling.episodes();
  }

  public Dispatcher dispatcher() {
    return sampling.setting().dispatcher();
  }

  /** The script of episodes that another machine sent. */
  public Script script(byte[] bytes) {
    return DispatchedEpisodes.script(bytes, sections, sampling);
  }

  @Override
  public void close() {
    dispatcher().close();
  }
}
