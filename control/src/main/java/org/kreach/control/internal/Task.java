package org.kreach.control.internal;

import java.util.function.Supplier;
import org.kreach.control.Reachability;
import org.kreach.control.Starts;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.internal.seam.TransitionKernel;

/** One question, with everything needed to answer it. */
public record Task(
    Embedding embedding,
    ReachProblem problem,
    Starts starts,
    Reachability.Method method,
    long seed,
    Supplier<Coverage> coverage) {

  /** The same question of a refitted embedding. */
  Task on(Embedding other) {
    return new Task(other, problem, starts, method, seed, coverage);
  }

  boolean isGenerative() {
    return embedding instanceof StochasticSystem;
  }

  Evaluator evaluator(Precision precision) {
    return new Evaluator(
        TransitionKernel.of(embedding),
        problem,
        precision == Precision.FINE ? method : Reachability.Method.AUTO,
        precision,
        seed);
  }
}
