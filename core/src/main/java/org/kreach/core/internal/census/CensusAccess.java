package org.kreach.core.internal.census;

import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The private methods that read and replace a census. {@code Transitions} registers them as its
 * class is initialised, so they stay out of the API. It lies above this package, hence the type
 * parameter.
 */
public record CensusAccess<T>(Function<T, Census> reader, BiFunction<T, Census, T> writer) {
  private static volatile @Nullable CensusAccess<?> registered;

  public static void register(CensusAccess<?> access) {
    registered = access;
  }

  /** The instance shows that its class has been initialised. */
  @SuppressWarnings("unchecked")
  public static <T> CensusAccess<T> to(T transitions) {
    return (CensusAccess<T>) Objects.requireNonNull(registered);
  }
}
