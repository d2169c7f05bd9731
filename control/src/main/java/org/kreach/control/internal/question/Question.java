package org.kreach.control.internal.question;

import java.util.function.Supplier;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.core.Transitions;
import org.kreach.core.internal.parallel.Lazy;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.internal.spi.HiddenState;
import org.kreach.embedding.internal.spi.TransitionKernel;

/**
 * One question, with everything needed to answer it. Its sets and starts are on the embedding's
 * states.
 *
 * @param frame of the samples that it was first asked of
 */
public record Question(
    Embedding embedding,
    Automaton automaton,
    StartSet starts,
    Frame frame,
    Solver method,
    Tolerance tolerance,
    long seed,
    Supplier<Coverage> coverage) {

  /** The question that an observer's states pose, from these starts. */
  public Question observed(HiddenState hidden, StartSet from) {
    Embedding other = hidden.observed();
    return new Question(
        other,
        automaton.mapSets(
            region ->
                Shapes.extend(
                    region, samples().stateDimension(), other.samples().stateDimension())),
        from,
        frame,
        Solver.AUTO,
        tolerance,
        seed,
        new Lazy<>(() -> Coverage.of(other.samples())));
  }

  /** The same question of a refitted embedding. */
  public Question on(Embedding other) {
    return new Question(other, automaton, starts, frame, method, tolerance, seed, coverage);
  }

  /** Another problem on the same embedding. */
  public Question about(Automaton other) {
    return new Question(embedding, other, starts, frame, method, tolerance, seed, coverage);
  }

  public Question from(StartSet others) {
    return new Question(embedding, automaton, others, frame, method, tolerance, seed, coverage);
  }

  public Question within(Tolerance other) {
    return new Question(embedding, automaton, starts, frame, method, other, seed, coverage);
  }

  public Question withSeed(long other) {
    return new Question(embedding, automaton, starts, frame, method, tolerance, other, coverage);
  }

  /** What the embedding can do. */
  public TransitionKernel kernel() {
    return TransitionKernel.of(embedding);
  }

  public Transitions samples() {
    return embedding.samples();
  }

  public int horizon() {
    return automaton.horizon();
  }

  /** The answers that are not settled before any transition. */
  public int[] openStarts() {
    return automaton.openStarts(0, starts);
  }
}
