package org.kreach.control.internal.solve;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;

/**
 * How much of the neighbourhood of each node of a grid has won, and how much is still open. A set's
 * edge thus counts where it lies, and not at the nearest node.
 */
record CellShares(double[] won, double[] open) {
  /** Steps of a Kronecker sequence, which spreads points evenly along every axis of a cell. */
  private static final double[] STRIDES = {0.7548776662466927, 0.5698402909980532};

  /** A cell that an edge crosses is probed at so many points; with none, the nodes alone count. */
  static CellShares of(Automaton automaton, int step, Lattice grid, Matrix nodes, int probes) {
    double[] modes = automaton.outcomes(step, nodes);
    double[] won = Vectors.of(modes.length, i -> modes[i] == Automaton.WON ? 1 : 0);
    double[] open = Vectors.of(modes.length, i -> modes[i] == Automaton.OPEN ? 1 : 0);
    if (probes == 0) {
      return new CellShares(won, open);
    }
    int d = nodes.cols;
    double[] spacing = Vectors.of(d, grid::spacing);
    Matrix offsets =
        Matrix.fill(
            probes, d, (p, j) -> j == 0 ? (p + 0.5) / probes : (0.5 + p * STRIDES[j - 1]) % 1);
    Lattice cell =
        new Lattice(
            new double[d], Vectors.filled(d, 1), IntStream.range(0, d).map(j -> 2).toArray());
    Matrix weights = new Matrix(1 << d, probes);
    IntStream.range(0, probes)
        .forEach(
            p ->
                cell.share(
                    offsets.point(p), (corner, share) -> weights.set(corner, p, share / probes)));
    int[] corners =
        Arrays.stream(cell.nodes().toArray())
            .mapToInt(
                at ->
                    IntStream.range(0, d)
                        .reduce(0, (node, j) -> node * grid.counts()[j] + (int) at[j]))
            .toArray();
    List<Region> sets = automaton.setsAt(step);
    double[] node = new double[d];
    for (int first = 0; first < modes.length; first++) {
      if (isCell(first, grid)
          && (differs(modes, first, corners)
              || nearsAnEdge(sets, nodes.point(first, node), spacing))) {
        int at = first;
        double[] inside =
            automaton.outcomes(
                step,
                Matrix.fill(
                    probes, d, (p, j) -> nodes.get(at, j) + offsets.get(p, j) * spacing[j]));
        for (int corner = 0; corner < corners.length; corner++) {
          int own = first + corners[corner];
          for (int p = 0; p < probes; p++) {
            won[own] +=
                weights.get(corner, p)
                    * (is(inside[p], Automaton.WON) - is(modes[own], Automaton.WON));
            open[own] +=
                weights.get(corner, p)
                    * (is(inside[p], Automaton.OPEN) - is(modes[own], Automaton.OPEN));
          }
        }
      }
    }
    // Sharing among corners has blurred each edge by the variance h² / 6.
    return new CellShares(grid.sharpen(won, 1.0 / 6), grid.sharpen(open, 1.0 / 6));
  }

  private static int is(double mode, double wanted) {
    return mode == wanted ? 1 : 0;
  }

  /** Whether a node is the first corner of a cell, as those on the far faces are not. */
  private static boolean isCell(int node, Lattice grid) {
    int rest = node;
    for (int j = grid.counts().length - 1; j >= 0; rest /= grid.counts()[j--]) {
      if (rest % grid.counts()[j] == grid.counts()[j] - 1) {
        return false;
      }
    }
    return true;
  }

  private static boolean differs(double[] modes, int first, int[] corners) {
    for (int corner : corners) {
      if (modes[first + corner] != modes[first]) {
        return true;
      }
    }
    return false;
  }

  /** Finds the cells that hold a corner of a set, or all of a small one. */
  private static boolean nearsAnEdge(List<Region> sets, double[] corner, double[] spacing) {
    Vectors.addScaled(corner, 0.5, spacing);
    for (Region set : sets) {
      if (Math.abs(set.margin(corner, spacing)) < Math.sqrt(corner.length) / 2) {
        return true;
      }
    }
    return false;
  }
}
