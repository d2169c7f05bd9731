package org.kreach.core.internal.linear;

import static org.bytedeco.openblas.global.openblas.LAPACKE_dpotrf_work;
import static org.bytedeco.openblas.global.openblas.LAPACKE_dsyevd_work;
import static org.bytedeco.openblas.global.openblas.LAPACK_COL_MAJOR;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLeft;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNonUnit;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRight;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dtrsv;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_sgemm;

import java.lang.ref.Reference;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.IntPointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas;
import org.kreach.core.internal.parallel.Parallel;

/**
 * Linear algebra on OpenBLAS, in off-heap memory.
 *
 * <p>OpenBLAS runs single-threaded and blocks are shared out by {@link Parallel}. Its own threads
 * would spin after each call and take cores from the kernel loops that follow.
 */
public final class OpenBlasAlgebra implements Algebra {
  private static final int BLOCK = 128;

  /** Multiplications below which a product stays in one piece. */
  private static final double ONE_PIECE = 4e6;

  /** Throws a {@link LinkageError} where the native library does not load. */
  public OpenBlasAlgebra() {
    Loader.load(openblas.class);
    org.bytedeco.openblas.presets.openblas_nolapack.blas_set_num_threads(1);
  }

  @Override
  public Matrix product(Matrix a, boolean transposeA, Matrix b, boolean transposeB) {
    int inner = transposeA ? a.rows : a.cols;
    Matrix result = new Matrix(transposeA ? a.cols : a.rows, transposeB ? b.rows : b.cols);
    int n = result.cols;
    try (Buffer left = new Buffer(a);
        Buffer right = new Buffer(b)) {
      Parallel.tiles(
          result.rows,
          band(result, inner),
          (from, to) -> {
            try (Buffer out = new Buffer((long) (to - from) * n)) {
              NativeLimits.call(
                  () ->
                      cblas_dgemm(
                          CblasRowMajor,
                          flag(transposeA),
                          flag(transposeB),
                          to - from,
                          n,
                          inner,
                          1,
                          left.at(transposeA ? from : (long) from * inner),
                          a.cols,
                          right.at(0),
                          b.cols,
                          0,
                          out.at(0),
                          n));
              out.at(0).get(result.data, from * n, (to - from) * n);
            }
          });
    }
    return result;
  }

  @Override
  public void product(Floats a, boolean transposeA, Floats b, boolean transposeB, Floats out) {
    NativeLimits.call(
        () ->
            cblas_sgemm(
                CblasRowMajor,
                flag(transposeA),
                flag(transposeB),
                out.rows(),
                out.cols(),
                transposeA ? a.rows() : a.cols(),
                1,
                a.data(),
                a.cols(),
                b.data(),
                b.cols(),
                0,
                out.data(),
                out.cols()));
  }

  @Override
  public Matrix gram(Matrix a, boolean transpose) {
    int inner = transpose ? a.rows : a.cols;
    int n = transpose ? a.cols : a.rows;
    Matrix result = new Matrix(n, n);
    int band = band(result, inner);
    int bands = Parallel.tileCount(n, band);
    try (Buffer source = new Buffer(a);
        Buffer out = new Buffer((long) n * n)) {
      Parallel.forEach(
          bands,
          t -> {
            int from = (bands - 1 - t) * band;
            int rows = Math.min(band, n - from);
            DoublePointer part = source.at(transpose ? from : (long) from * inner);
            NativeLimits.call(
                () ->
                    cblas_dgemm(
                        CblasRowMajor,
                        flag(transpose),
                        flag(!transpose),
                        rows,
                        from,
                        inner,
                        1,
                        part,
                        a.cols,
                        source.at(0),
                        a.cols,
                        0,
                        out.at((long) from * n),
                        n));
            NativeLimits.call(
                () ->
                    cblas_dsyrk(
                        CblasRowMajor,
                        CblasLower,
                        flag(transpose),
                        rows,
                        inner,
                        1,
                        part,
                        a.cols,
                        0,
                        out.at((long) from * n + from),
                        n));
          });
      out.at(0).get(result.data);
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j < i; j++) {
        result.set(j, i, result.get(i, j));
      }
    }
    return result;
  }

  @Override
  public Factor cholesky(int n, Bands bands) {
    // JavaCPP frees this one when the factor is collected.
    DoublePointer matrix = NativeLimits.allocate((long) n * n);
    Parallel.tiles(
        n,
        BLOCK,
        (from, to) -> {
          Matrix band = bands.rows(from, to);
          for (int i = from; i < to; i++) {
            offset(matrix, (long) i * n).put(band.data, (i - from) * band.cols, i + 1);
          }
        });
    int block = n > 2048 ? 2 * BLOCK : BLOCK;
    for (int k = 0; k < n; k += block) {
      eliminate(matrix, n, k, Math.min(block, n - k), block);
    }
    return right -> solve(matrix, n, right);
  }

  /** One step of the right-looking blocked factorisation, on columns k up to k + width. */
  private static void eliminate(DoublePointer matrix, int n, int k, int width, int block) {
    DoublePointer corner = offset(matrix, (long) k * n + k);
    // The lower triangle by rows is the upper triangle by columns.
    if (NativeLimits.status(
            () -> LAPACKE_dpotrf_work(LAPACK_COL_MAJOR, (byte) 'U', width, corner, n))
        != 0) {
      throw new ArithmeticException("the matrix is not positive definite");
    }
    int next = k + width;
    Parallel.tiles(
        n - next,
        block,
        (from, to) ->
            NativeLimits.call(
                () ->
                    cblas_dtrsm(
                        CblasRowMajor,
                        CblasRight,
                        CblasLower,
                        CblasTrans,
                        CblasNonUnit,
                        to - from,
                        width,
                        1,
                        corner,
                        n,
                        offset(matrix, (long) (next + from) * n + k),
                        n)));
    int bands = Parallel.tileCount(n - next, block);
    Parallel.forEach(
        bands,
        t -> {
          int from = next + (bands - 1 - t) * block;
          int rows = Math.min(block, n - from);
          DoublePointer panel = offset(matrix, (long) from * n + k);
          NativeLimits.call(
              () ->
                  cblas_dgemm(
                      CblasRowMajor,
                      CblasNoTrans,
                      CblasTrans,
                      rows,
                      from - next,
                      width,
                      -1,
                      panel,
                      n,
                      offset(matrix, (long) next * n + k),
                      n,
                      1,
                      offset(matrix, (long) from * n + next),
                      n));
          NativeLimits.call(
              () ->
                  cblas_dsyrk(
                      CblasRowMajor,
                      CblasLower,
                      CblasNoTrans,
                      rows,
                      width,
                      -1,
                      panel,
                      n,
                      1,
                      offset(matrix, (long) from * n + from),
                      n));
        });
  }

  private static Matrix solve(DoublePointer lower, int n, Matrix right) {
    Matrix result = new Matrix(n, right.cols);
    try (Buffer buffer = new Buffer(right)) {
      Parallel.tiles(
          right.cols,
          right.cols <= 2 ? 1 : 2 * BLOCK,
          (from, to) -> {
            for (int pass : new int[] {CblasNoTrans, CblasTrans}) {
              if (to - from == 1) {
                NativeLimits.call(
                    () ->
                        cblas_dtrsv(
                            CblasRowMajor,
                            CblasLower,
                            pass,
                            CblasNonUnit,
                            n,
                            lower,
                            n,
                            buffer.at(from),
                            right.cols));
              } else {
                NativeLimits.call(
                    () ->
                        cblas_dtrsm(
                            CblasRowMajor,
                            CblasLeft,
                            CblasLower,
                            pass,
                            CblasNonUnit,
                            n,
                            to - from,
                            1,
                            lower,
                            n,
                            buffer.at(from),
                            right.cols));
              }
            }
          });
      buffer.at(0).get(result.data);
    } finally {
      Reference.reachabilityFence(lower);
    }
    return result;
  }

  @Override
  public Eigen eigen(Matrix matrix) {
    int n = matrix.rows;
    // LAPACK's least work space for dsyevd with eigenvectors.
    int reals = 1 + 6 * n + 2 * n * n;
    int integers = 3 + 5 * n;
    Eigen result = new Eigen(new double[n], new Matrix(n, n));
    try (Buffer vectors = new Buffer(matrix);
        Buffer work = new Buffer((long) n + reals + integers)) {
      IntPointer integerWork = new IntPointer(work.memory).position(2L * (n + reals));
      if (NativeLimits.status(
              () ->
                  LAPACKE_dsyevd_work(
                      LAPACK_COL_MAJOR,
                      (byte) 'V',
                      (byte) 'U',
                      n,
                      vectors.at(0),
                      n,
                      work.at(0),
                      work.at(n),
                      reals,
                      integerWork,
                      integers))
          != 0) {
        throw new ArithmeticException("the eigenvalues did not converge");
      }
      work.at(0).get(result.values());
      vectors.at(0).get(result.vectors().data);
    }
    return result;
  }

  /** Rows per piece: few enough pieces that packing the other factor for each stays cheap. */
  private static int band(Matrix result, int inner) {
    double work = (double) result.data.length * inner;
    return work < ONE_PIECE ? result.rows : Math.max(BLOCK, Parallel.tileCount(result.rows, 8));
  }

  private static int flag(boolean transposed) {
    return transposed ? CblasTrans : CblasNoTrans;
  }

  private static DoublePointer offset(Pointer memory, long entries) {
    return new DoublePointer(memory).position(entries);
  }

  /** Native memory for the length of one call. */
  private static final class Buffer implements AutoCloseable {
    private final Pointer memory;

    Buffer(long entries) {
      memory = Pointer.malloc(Double.BYTES * entries);
      if (memory == null) {
        throw new OutOfMemoryError("no native memory for " + entries + " numbers");
      }
    }

    Buffer(Matrix matrix) {
      this(matrix.data.length);
      Parallel.tiles(
          matrix.data.length, 1 << 20, (from, to) -> at(from).put(matrix.data, from, to - from));
    }

    DoublePointer at(long entry) {
      return offset(memory, entry);
    }

    @Override
    public void close() {
      Pointer.free(memory);
    }
  }
}
