package org.kreach.embedding.internal.spi;

import java.util.function.Function;

/**
 * A model that fits the samples about as well as the chosen one.
 *
 * @param weight the squared differences of rivals' answers from the chosen model's, summed with
 *     these weights, estimate the variance that comes from the form of the model
 */
public record Rival<T>(T model, double weight) {
  /** One of so many fits that each left out a fold, and whose mean is the chosen model. */
  public static <T> Rival<T> jackknifed(T model, int folds) {
    return new Rival<>(model, (folds - 1.0) / folds);
  }

  /** Of another family. The difference of two such models has the variance of both. */
  public static <T> Rival<T> tied(T model) {
    return new Rival<>(model, 0.5);
  }

  public <R> Rival<R> map(Function<T, R> change) {
    return new Rival<>(change.apply(model), weight);
  }
}
