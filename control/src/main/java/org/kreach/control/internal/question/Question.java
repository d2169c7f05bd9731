package org.kreach.control.internal.question;

import java.util.function.Supplier;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.problems.Problems;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.internal.spi.HiddenState;

/** One question, with everything needed to answer it. */
public record Question(
    Embedding embedding,
    ReachProblem problem,
    StartSet starts,
    Solver method,
    long seed,
    Supplier<Coverage> coverage) {

  /** The question that an observer's states pose, from these starts. */
  public Question observed(HiddenState hidden, StartSet from) {
    Embedding other = hidden.observed();
    return new Question(
        other,
        Problems.mapSets(
            problem,
            region ->
                Shapes.extend(
                    region,
                    embedding.samples().stateDimension(),
                    other.samples().stateDimension())),
        from,
        Solver.AUTO,
        seed,
        new Lazy<>(() -> Coverage.of(other.samples())));
  }

  /** The same question of a refitted embedding. */
  public Question on(Embedding other) {
    return new Question(other, problem, starts, method, seed, coverage);
  }

  /** Another problem on the same embedding. */
  public Question about(ReachProblem other) {
    return new Question(embedding, other, starts, method, seed, coverage);
  }

  public Question from(StartSet others) {
    return new Question(embedding, problem, others, method, seed, coverage);
  }

  public boolean isGenerative() {
    return embedding instanceof StochasticSystem;
  }
}
