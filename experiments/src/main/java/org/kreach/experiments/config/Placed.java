package org.kreach.experiments.config;

import java.util.Map;
import org.kreach.control.Goal;
import org.kreach.core.EpisodicSystem;
import org.kreach.core.Policy;
import org.kreach.core.StochasticSystem;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.services.StoredForms;
import org.kreach.experiments.Context;
import org.kreach.experiments.Spec;
import org.kreach.experiments.bindings.Plant;
import org.kreach.io.internal.formats.Json;
import org.kreach.io.internal.formats.Place;

/**
 * A bound type that remembers where it was written, so that its refusals say so.
 *
 * @param resolved its keys with their defaults filled in
 */
public record Placed<T>(Class<?> kind, Spec<T> spec, Place place, Map<String, Object> resolved)
    implements Spec<T> {
  @Override
  @SuppressWarnings("unchecked")
  public T create(Context context) {
    T created = place.blame(() -> spec.create(context));
    if (created == null) {
      throw place.error(spec.getClass().getName() + " created nothing");
    }
    if (kind == Goal.class && created instanceof Policy policy) {
      return (T) new Goal.Given(policy);
    }
    if (kind == Plant.class && !(created instanceof Plant)) {
      return (T)
          (created instanceof StochasticSystem system
              ? Plant.settable(system, Map.of())
              : place.blame(() -> Plant.of((EpisodicSystem) created, Json.compact(resolved))));
    } else if (kind == StochasticSystem.class && created instanceof Plant plant) {
      return (T) place.blame(plant::requireSettable);
    }
    if (Registry.isBuiltIn(spec.getClass())) {
      return created;
    }
    // A saved policy finds a plug-in's kernel or regressor again by its description.
    if (created instanceof Regressor regressor) {
      return (T)
          StoredForms.withName(
              regressor, String.valueOf(resolved.get("type")), Json.compact(resolved));
    }
    return created instanceof Kernel kernel
        ? (T) StoredForms.withNames(kernel, Json.compact(resolved))
        : created;
  }
}
