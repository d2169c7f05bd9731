package org.kreach.core.internal.linear;

import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Chooses between the tuned and the portable code, and records what ran. The system property {@code
 * kreach.backend} is {@code auto} (tuned code where the work repays it), {@code tuned} or {@code
 * portable}.
 */
public final class Backend {
  static final Algebra ALGEBRA = new BySize();

  private static final String MODE = System.getProperty("kreach.backend", "auto");
  private static final Set<String> USED = ConcurrentHashMap.newKeySet();

  /** Multiplications below which copying to native memory costs more than it saves. */
  private static final double SMALL = 30_000;

  private Backend() {}

  /** Whether to try the tuned code, given whether the work is large enough to repay it. */
  public static boolean wantsTuned(boolean large) {
    return MODE.equals("tuned") || (large && !MODE.equals("portable"));
  }

  public static void record(String implementation) {
    if (!USED.contains(implementation)) {
      USED.add(implementation);
    }
  }

  /** The implementations that have run in this process. */
  public static Set<String> used() {
    return new TreeSet<>(USED);
  }

  /** Loads the native library if it is wanted, and tells whether it works. */
  public static boolean hasOpenBlas() {
    return wantsTuned(true) && Native.OPENBLAS != null;
  }

  private static final class Native {
    static final @Nullable Algebra OPENBLAS = load();

    private static @Nullable Algebra load() {
      try {
        return new OpenBlasAlgebra();
      } catch (LinkageError | RuntimeException e) {
        return null;
      }
    }
  }

  private static final class BySize implements Algebra {
    private final Algebra portable = new EjmlAlgebra();

    private Algebra choose(double work) {
      Algebra tuned = work > 0 && wantsTuned(work > SMALL) ? Native.OPENBLAS : null;
      record(tuned == null ? "ejml" : "openblas");
      return tuned == null ? portable : tuned;
    }

    @Override
    public Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
      if (a.rows == 1 && !transposeA && transposeB) {
        // Copying b for a library would cost more than this one pass over it.
        return Matrix.row(b.times(a.data));
      }
      return choose((double) a.data.length * (transposeB ? b.rows : b.cols))
          .product(a, transposeA, b, transposeB);
    }

    /** Whatever the size, so that a row is rounded alike in any batch. */
    @Override
    public void product(Floats a, boolean transposeA, Floats b, boolean transposeB, Floats out) {
      choose(Double.POSITIVE_INFINITY).product(a, transposeA, b, transposeB, out);
    }

    @Override
    public Matrix gram(Matrix a, boolean transpose) {
      return choose((double) a.data.length * (transpose ? a.cols : a.rows)).gram(a, transpose);
    }

    @Override
    public Factor cholesky(int size, Bands bands) {
      return choose(Math.pow(size, 3) / 3).cholesky(size, bands);
    }

    @Override
    public Eigen eigen(Matrix matrix) {
      return matrix.rows == 0
          ? new Eigen(new double[0], matrix)
          : choose(Math.pow(matrix.rows, 3)).eigen(matrix);
    }
  }
}
