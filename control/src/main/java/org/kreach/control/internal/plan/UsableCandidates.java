package org.kreach.control.internal.plan;

import java.util.BitSet;
import org.kreach.control.internal.coverage.Coverage;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * Picks among the candidates that samples come near at each node of a lattice. One thread serves
 * each node.
 */
final class UsableCandidates {
  private final Matrix candidates;
  private final Coverage coverage;

  /** For each node, the candidates that it may use; null until one is needed and found wanting. */
  private final BitSet[] usable;

  /** For each node, the candidates already known to be near a sample. */
  private final BitSet[] near;

  UsableCandidates(Matrix candidates, Coverage coverage, int nodes) {
    this.candidates = candidates;
    this.coverage = coverage;
    usable = new BitSet[nodes];
    near = new BitSet[nodes];
  }

  /** Coverage does not change with the step, so what is learnt of it is kept. */
  int best(int node, Matrix nodes, int row, double[] scores) {
    int best = Vectors.argmax(scores);
    if (usable[node] == null) {
      near[node] = near[node] == null ? new BitSet() : near[node];
      if (near[node].get(best) || coverage.allows(nodes.point(row), candidates.point(best))) {
        near[node].set(best);
        return best;
      }
      usable[node] = coverage.usable(nodes.point(row), candidates);
    }
    best = usable[node].nextSetBit(0);
    for (int c = best; c >= 0; c = usable[node].nextSetBit(c + 1)) {
      best = scores[c] > scores[best] ? c : best;
    }
    return best;
  }
}
