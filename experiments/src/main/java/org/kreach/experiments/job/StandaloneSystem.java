package org.kreach.experiments.job;

import java.util.Objects;
import org.kreach.core.StochasticSystem;
import org.kreach.experiments.types.Setting;
import org.kreach.simulators.internal.batches.Dispatcher;

/** An experiment's system, without its other sections. Closing it stops an outside simulator. */
public record StandaloneSystem(StochasticSystem system, Dispatcher dispatcher)
    implements AutoCloseable {
  public static StandaloneSystem of(Source source) {
    Sections sections = new Sections(source);
    Setting blank = Sampling.blank(sections.experiment(), source);
    sections.require("system", "there is nothing to simulate");
    StochasticSystem system = sections.create("system", sections.experiment().system(), blank);
    sections.finish();
    return new StandaloneSystem(Objects.requireNonNull(system), blank.dispatcher());
  }

  @Override
  public void close() {
    dispatcher.close();
  }
}
