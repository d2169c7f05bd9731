package org.kreach.control.internal.reference;

import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.Checks;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.Distribution;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.text.Require;

/**
 * A linear system with Gaussian noise, polytopic sets and inputs in a box, as the chance bounds
 * need them.
 */
public record LinearGaussian(AdditiveSystem system, Distribution.GaussianMoments noise) {
  /** Refuses anything else, in the name of the method that asks. */
  public static LinearGaussian require(
      String method,
      StochasticSystem system,
      ReachProblem problem,
      double[] lower,
      double[] upper) {
    Require.that(
        system instanceof AdditiveSystem additive && additive.isAffine(),
        "%s needs a linear system",
        method);
    Checks.plain(problem);
    Require.that(
        problem.kind() != ReachProblem.Kind.FIRST_HITTING,
        "%s covers terminal hitting and safety only",
        method);
    Require.size("each input bound", lower.length, system.inputDimension());
    if (lower.length > 0) {
      Require.bounds(lower, upper);
      Require.finite("input bounds", Vectors.concat(lower, upper));
    }
    AdditiveSystem affine = (AdditiveSystem) system;
    Distribution.GaussianMoments noise =
        affine
            .noise()
            .gaussianMoments()
            .orElseThrow(() -> new IllegalArgumentException(method + " needs Gaussian noise"));
    Automaton automaton = Automaton.of(problem);
    Require.that(
        IntStream.rangeClosed(1, problem.horizon())
            .allMatch(step -> Shapes.halfSpaces(automaton.setsAt(step).get(0)).isPresent()),
        "%s needs boxes, polytopes or their intersections",
        method);
    return new LinearGaussian(affine, noise);
  }

  /** The expected next state for each row. */
  Matrix means(Matrix states, Matrix inputs) {
    return Matrix.generate(
        "a mean",
        states.rows,
        states.cols,
        i -> {
          double[] next = system.drift(states.point(i), inputs.point(i));
          Vectors.addScaled(next, 1, noise.mean());
          return next;
        });
  }
}
