package org.kreach.experiments;

import com.google.inject.AbstractModule;
import org.kreach.control.Goal;
import org.kreach.core.Distribution;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.Policy;
import org.kreach.core.Region;
import org.kreach.core.StochasticSystem;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Regressor;
import org.kreach.experiments.bindings.Plant;
import org.kreach.experiments.bindings.TypeName;

/**
 * Adds types to experiment files. Name your subclass in the jar's {@code
 * META-INF/services/org.kreach.experiments.KreachModule}, and register each type's record from
 * {@code configure()}. The built-in types are registered in the same way.
 */
public abstract class KreachModule extends AbstractModule {
  protected final void system(String type, Class<? extends Spec<StochasticSystem>> parameters) {
    TypeName.add(binder(), StochasticSystem.class, type, parameters);
    TypeName.add(binder(), Plant.class, type, parameters);
  }

  /** A system that is only reset and stepped. */
  protected final void episodicSystem(
      String type, Class<? extends Spec<EpisodicSystem>> parameters) {
    TypeName.add(binder(), Plant.class, type, parameters);
  }

  /** A distribution, which may serve as noise, as a sampling plan or as a random start. */
  protected final void noise(String type, Class<? extends Spec<Distribution>> parameters) {
    TypeName.add(binder(), Distribution.class, type, parameters);
  }

  protected final void kernel(String type, Class<? extends Spec<Kernel>> parameters) {
    TypeName.add(binder(), Kernel.class, type, parameters);
  }

  /** A method for the residual estimator's mean. */
  protected final void regressor(String type, Class<? extends Spec<Regressor>> parameters) {
    TypeName.add(binder(), Regressor.class, type, parameters);
  }

  protected final void region(String type, Class<? extends Spec<Region>> parameters) {
    TypeName.add(binder(), Region.class, type, parameters);
  }

  protected final void policy(String type, Class<? extends Spec<Policy>> parameters) {
    TypeName.add(binder(), Policy.class, type, parameters);
    TypeName.add(binder(), Goal.class, type, parameters);
  }

  protected final void estimator(String type, Class<? extends Spec<Estimator>> parameters) {
    TypeName.add(binder(), Estimator.class, type, parameters);
  }
}
