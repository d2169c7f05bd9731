package org.kreach.control.internal.question;

import java.util.function.Supplier;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.embedding.Embedding;

/** One question, with everything needed to answer it. */
public record Question(
    Embedding embedding,
    ReachProblem problem,
    StartSet starts,
    Solver method,
    long seed,
    Supplier<Coverage> coverage) {

  /** The same question of a refitted embedding. */
  public Question on(Embedding other) {
    return new Question(other, problem, starts, method, seed, coverage);
  }

  public boolean isGenerative() {
    return embedding instanceof StochasticSystem;
  }
}
