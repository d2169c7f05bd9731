package org.kreach.control.internal.plan;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.LatticeExtent;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.seam.Shift;
import org.kreach.embedding.internal.seam.TransitionKernel;

/** Where a lattice for maximising over candidates lies, and the expectations on it. */
public final class CandidateLattice {
  private CandidateLattice() {}

  public static Matrix seeds(StartSet starts) {
    Matrix points = starts.points();
    return points.rows >= 1024
        ? points.keep(Streams.subset(points.rows, 4096))
        : points.repeatAll(1024 / points.rows);
  }

  /** Pilots hold one candidate throughout, which takes them as far as inputs can. */
  public static LatticeExtent extent(
      PolicyEvaluator evaluator, Matrix candidates, StartSet starts, Matrix seeds) {
    IntStream extremes =
        IntStream.range(0, candidates.cols)
            .flatMap(
                j -> {
                  int[] order = Vectors.order(candidates.column(j));
                  return IntStream.of(order[0], order[order.length - 1]);
                });
    List<Policy> pilots =
        IntStream.concat(Arrays.stream(Streams.subset(candidates.rows, 12)), extremes)
            .distinct()
            .mapToObj(c -> Policies.constant(candidates.point(c)))
            .toList();
    return LatticeExtent.of(
        evaluator.kernel().survivingSimulator().orElseThrow(),
        new Automaton(evaluator.problem()),
        pilots,
        starts,
        seeds);
  }

  /**
   * If the noise is the same everywhere, an expectation depends only on the centre m(x, u). It is
   * then tabulated once over the centres, and serves every candidate.
   */
  public static Function<StateFunction, Expectation> operator(
      TransitionKernel kernel, int atoms, Lattice lattice, Matrix candidates) {
    Shift shift = kernel.shift(atoms).orElse(null);
    if (shift == null) {
      return function -> kernel.expect(function, atoms);
    }
    Matrix probes =
        Lattice.fit(lattice.lower(), lattice.upper(), new double[lattice.counts().length], 400)
            .nodes();
    ColumnStats reach =
        ColumnStats.of(
            Matrix.stack(
                Parallel.map(
                    candidates.rows,
                    c -> {
                      ColumnStats stats =
                          ColumnStats.of(
                              shift
                                  .centers()
                                  .apply(probes, Matrix.repeat(candidates.point(c), probes.rows)));
                      return Matrix.ofRows("corners", new double[][] {stats.min(), stats.max()});
                    })));
    double[] pad = Vectors.of(probes.cols, j -> 0.01 * (reach.max()[j] - reach.min()[j]));
    Lattice centers =
        Lattice.fit(
            Vectors.of(pad.length, j -> reach.min()[j] - pad[j]),
            Vectors.of(pad.length, j -> reach.max()[j] + pad[j]),
            Vectors.of(pad.length, lattice::spacing),
            2.0 * lattice.size());
    return function -> {
      Lattice.Field field = centers.tabulate(at -> shift.averages(function, at));
      return (states, inputs) ->
          field.apply(shift.centers().apply(Matrix.of(states), Matrix.of(inputs)));
    };
  }
}
