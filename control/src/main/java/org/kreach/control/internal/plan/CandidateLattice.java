package org.kreach.control.internal.plan;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Question;
import org.kreach.control.internal.question.StartSet;
import org.kreach.control.internal.solve.CenterField;
import org.kreach.control.internal.solve.ConvolvedLattice;
import org.kreach.control.internal.solve.Lattice;
import org.kreach.control.internal.solve.LatticeExtent;
import org.kreach.control.internal.solve.Operator;
import org.kreach.control.internal.solve.PolicyEvaluator;
import org.kreach.control.internal.solve.Precision;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.internal.linear.ColumnStats;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.spi.Mixture;
import org.kreach.embedding.internal.spi.Shift;
import org.kreach.embedding.internal.spi.TransitionKernel;

/**
 * A lattice on which to maximise over candidate inputs, with the cheapest operator that suits the
 * noise.
 */
public final class CandidateLattice {
  private static final int TILE = 256;

  /** Nominal nanoseconds for interpolating a value and a margin at one candidate's centre. */
  private static final double CANDIDATE_COST = 25;

  /** Centres are found once and kept, if they are no more numbers than this. */
  private static final double MOST_KEPT = 3e7;

  /** Where each must average its own atoms, more expectations than this take most of a minute. */
  private static final double MOST_EXPECTATIONS = 4e6;

  private final Matrix candidates;
  private final LatticeExtent extent;
  private final Lattice lattice;
  private final Operator operator;
  private final Precision precision;
  private final boolean resolved;
  private final boolean affordable;
  private final Matrix nodes;

  /** For each tile of nodes, the centre under each candidate; empty if they are not kept. */
  private final List<Mixture> centers;

  /**
   * Takes the expected value of each rule, for the nodes from {@code first} on and every candidate.
   */
  public interface Tile {
    void accept(int first, Matrix nodes, List<Matrix> values);
  }

  /** Pilots start from the seeds. */
  public CandidateLattice(
      PolicyEvaluator evaluator, Matrix candidates, StartSet starts, Matrix seeds) {
    this(evaluator, candidates, extent(evaluator, candidates, starts, seeds));
  }

  private CandidateLattice(PolicyEvaluator evaluator, Matrix candidates, LatticeExtent extent) {
    this.candidates = candidates;
    this.extent = extent;
    precision = evaluator.precision();
    TransitionKernel kernel = evaluator.kernel();
    List<Policy> each =
        IntStream.range(0, candidates.rows)
            .mapToObj(c -> Policies.constant(candidates.point(c)))
            .toList();
    ConvolvedLattice convolved =
        ConvolvedLattice.fit(evaluator, extent, each, CANDIDATE_COST * candidates.rows)
            .orElse(null);
    Shift shift = kernel.shift(evaluator.atoms()).orElse(null);
    if (convolved != null) {
      lattice = convolved.lattice();
      operator = convolved;
    } else if (shift != null) {
      lattice = evaluator.lattice(extent, 2);
      operator = tabulated(kernel, evaluator.atoms(), extent.centers(shift, each, 1));
    } else {
      int atoms =
          evaluator.precision() == Precision.REFERENCE
              ? evaluator.atoms()
              : Math.min(256, evaluator.atoms());
      lattice = evaluator.lattice(extent, (double) candidates.rows * atoms / evaluator.atoms());
      operator = byRule(atoms, (function, count) -> kernel.expect(function, count));
    }
    resolved = extent.isResolvedBy(lattice);
    affordable =
        shift != null
            || (double) lattice.size() * candidates.rows * evaluator.automaton().horizon()
                <= MOST_EXPECTATIONS;
    nodes = lattice.nodes();
    centers =
        shift == null || (double) nodes.data.length * candidates.rows > MOST_KEPT
            ? List.of()
            : Parallel.map(
                Parallel.tileCount(nodes.rows, TILE),
                t -> {
                  Matrix part = nodes.slice(t * TILE, Math.min(nodes.rows, (t + 1) * TILE));
                  return shift
                      .centers()
                      .apply(part.repeatEach(candidates.rows), candidates.repeatAll(part.rows));
                });
  }

  /** Over the same states, for a refitted embedding. */
  CandidateLattice on(PolicyEvaluator other) {
    return new CandidateLattice(other, candidates, extent);
  }

  /** The first rule gets the atoms; a margin after it only breaks ties, and needs few. */
  private static Operator byRule(
      int atoms, BiFunction<StateFunction, Integer, Expectation> expect) {
    return (rules, step, continuations) ->
        IntStream.range(0, rules.size())
            .mapToObj(
                r ->
                    expect.apply(
                        rules.get(r).value(step, continuations.get(r)), r == 0 ? atoms : 24))
            .toList();
  }

  /**
   * For noise too fine or too bounded to convolve: its atoms are averaged once, over a grid of
   * centres.
   */
  private Operator tabulated(TransitionKernel kernel, int atoms, ColumnStats reach) {
    double[] pad = Vectors.of(reach.min().length, j -> 0.01 * (reach.max()[j] - reach.min()[j]));
    Lattice grid =
        Lattice.fit(
            Vectors.of(pad.length, j -> reach.min()[j] - pad[j]),
            Vectors.of(pad.length, j -> reach.max()[j] + pad[j]),
            Vectors.of(pad.length, lattice::spacing),
            2.0 * lattice.size(),
            lattice.exact());
    return byRule(
        atoms,
        (function, count) -> {
          Shift shift = kernel.shift(count).orElseThrow();
          return new CenterField(
              grid.tabulate(at -> shift.averages(function, at)), shift.centers());
        });
  }

  public Lattice lattice() {
    return lattice;
  }

  Precision precision() {
    return precision;
  }

  public Operator operator() {
    return operator;
  }

  /** False if even the coarsest lattice takes far longer than the precision allows. */
  boolean isAffordable() {
    return affordable;
  }

  /** Whether values are smooth on the lattice, so that its policy is the best there is. */
  boolean isResolved() {
    return resolved;
  }

  /**
   * Hands over the expectations at every node and candidate, a tile at a time and from several
   * threads.
   */
  public void sweep(List<Expectation> expectations, Tile tile) {
    Parallel.tiles(
        nodes.rows,
        TILE,
        (from, to) -> {
          Matrix part = nodes.slice(from, to);
          tile.accept(
              from,
              part,
              expectations.stream()
                  .map(
                      next ->
                          next instanceof CenterField tabulated && !centers.isEmpty()
                              ? new Matrix(
                                  part.rows,
                                  candidates.rows,
                                  centers.get(from / TILE).average(tabulated.field()::apply))
                              : Matrix.of(next.over(part, candidates)))
                  .toList());
        });
  }

  /** Sampled states, and the starts. */
  static Matrix seeds(Question question) {
    Matrix sampled = Matrix.of(question.samples().states());
    return Matrix.stack(
        List.of(sampled.keep(Streams.subset(sampled.rows, 4096)), seeds(question.starts())));
  }

  public static Matrix seeds(StartSet starts) {
    Matrix points = starts.points();
    return points.rows >= 1024
        ? points.keep(Streams.subset(points.rows, 4096))
        : points.repeatAll(1024 / points.rows);
  }

  /** Pilots hold one candidate throughout, which takes them as far as inputs can. */
  private static LatticeExtent extent(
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
    return LatticeExtent.of(evaluator.kernel(), evaluator.automaton(), pilots, starts, seeds);
  }
}
