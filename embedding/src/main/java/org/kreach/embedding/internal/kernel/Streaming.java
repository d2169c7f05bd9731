package org.kreach.embedding.internal.kernel;

import java.util.List;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;

/** Sums over the rows of a tall matrix without ever holding more than a few tiles of it. */
public final class Streaming {
  private static final int PARTS = 16;

  private Streaming() {}

  /** One tile's share of the sum, in a new matrix. */
  public interface Term {
    Matrix of(int from, int to);
  }

  /** The order of additions depends only on the sizes. */
  public static Matrix sum(int rows, int tile, Term term) {
    int tiles = Parallel.tileCount(rows, tile);
    int parts = Math.min(PARTS, tiles);
    List<Matrix> sums =
        Parallel.map(
            parts,
            p -> {
              Matrix sum = term.of(p * tile, Math.min(rows, (p + 1) * tile));
              for (int t = p + parts; t < tiles; t += parts) {
                Vectors.addScaled(
                    sum.data, 1, term.of(t * tile, Math.min(rows, (t + 1) * tile)).data);
              }
              return sum;
            });
    sums.stream().skip(1).forEach(part -> Vectors.addScaled(sums.get(0).data, 1, part.data));
    return sums.get(0);
  }
}
