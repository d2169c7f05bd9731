package org.kreach.control.internal.plan;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.kreach.control.internal.question.StageCost;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.text.Require;

/** One cost of each candidate at each node of a lattice, kept for all the prices that are tried. */
final class NodeCosts {
  /** The most numbers that are kept. Steps with the same costs share theirs. */
  private static final double MOST_KEPT = 3e7;

  private final CandidateLattice grid;
  private final Map<Integer, Matrix> bySteps = new HashMap<>();
  private double kept;

  NodeCosts(CandidateLattice grid) {
    this.grid = grid;
  }

  /** A row for each node, and a column for each candidate. */
  Matrix at(StageCost cost, int step) {
    Matrix known = bySteps.get(step);
    if (known != null) {
      return known;
    }
    Matrix nodes = grid.nodes(step);
    Matrix candidates = grid.candidates();
    Require.memory(
        "the cost of each candidate at each node",
        8.0 * nodes.rows * candidates.rows,
        "use fewer candidates");
    Matrix costs = new Matrix(nodes.rows, candidates.rows);
    Parallel.tiles(
        nodes.rows,
        256,
        (from, to) ->
            costs.put(
                from,
                Matrix.row(
                    cost.of(
                        step,
                        nodes.slice(from, to).repeatEach(candidates.rows),
                        candidates.repeatAll(to - from)))));
    Matrix later = bySteps.get(step + 1);
    if (later != null && Arrays.equals(later.data, costs.data)) {
      bySteps.put(step, later);
    } else if (kept + costs.data.length <= MOST_KEPT) {
      kept += costs.data.length;
      bySteps.put(step, costs);
    }
    return costs;
  }
}
