package org.kreach.embedding.internal.residual;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.Observer;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Episodes;
import org.kreach.core.internal.random.Blocks;
import org.kreach.core.internal.random.Resample;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Regressor;
import org.kreach.embedding.internal.memory.MeanDynamics;
import org.kreach.embedding.internal.memory.MemoryFit;
import org.kreach.embedding.internal.memory.ReducedMemory;
import org.kreach.embedding.internal.setup.CleanSamples;
import org.kreach.embedding.internal.setup.FitOptions;

/**
 * A model with memory as planners see it: an observer, and an embedding of the states that it
 * gives.
 *
 * @param rows of the full model's samples, on which the embedding was fitted
 */
record ObservedModel(Observer observer, Embedding embedding, int[] rows) {
  private static final int MOST_ROWS = 16_384;

  static ObservedModel fit(
      Transitions samples, MemoryFit memory, MeanDynamics dynamics, List<Regressor> regressors) {
    Observer observer =
        ReducedMemory.of(memory, dynamics, ColumnStats.of(Matrix.of(samples.inputs())).mean());
    int[] rows =
        Vectors.select(memory.rows(), Blocks.of(samples).keep(memory.rows()).subset(MOST_ROWS));
    Matrix readings = Matrix.of(samples.states()).keep(rows);
    Matrix inputs = Matrix.of(samples.inputs()).keep(rows);
    Matrix next = Matrix.of(samples.next()).keep(rows);
    Matrix carried = memory.carriedAt(rows);
    Matrix states = observer.states(readings, carried);
    Matrix successors =
        observer.states(next, memory.memory().update(0, carried, readings, inputs, next));
    // Where an episode goes on, its next state is taken from there, so that the two agree to the
    // bit.
    int[] ages = Episodes.ages(samples);
    for (int i = 1; i < rows.length; i++) {
      if (rows[i] == rows[i - 1] + 1 && ages[rows[i]] > 0) {
        successors.put(i - 1, states.slice(i, i + 1));
      }
    }
    Transitions observed =
        Transitions.withFailures(states, inputs, successors)
            .withPeriods(Arrays.copyOf(Episodes.periods(samples).periods(), states.cols));
    CleanSamples clean = new CleanSamples(observed, Vectors.range(rows.length), List.of());
    return new ObservedModel(
        observer,
        LayeredFit.search(clean, FitOptions.DEFAULTS.withRegressors(regressors).withoutMemory())
            .model(),
        rows);
  }

  ObservedModel refit(Resample resample, BiFunction<Embedding, int[], Optional<Embedding>> method) {
    return new ObservedModel(
        observer, method.apply(embedding, resample.within(rows).rows()).orElse(embedding), rows);
  }
}
