package org.kreach.embedding.internal.kernel;

import org.kreach.core.internal.encoding.Encoder;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Text;
import org.kreach.embedding.Kernel;

/** Any kernel at fixed centres, evaluated one pair at a time. */
final class GeneralBasis implements Basis {
  private final Kernel kernel;
  private final Matrix centres;
  private final double[][] scaledCentres;

  GeneralBasis(Kernel kernel, Matrix centres) {
    this.kernel = kernel;
    this.centres = centres;
    this.scaledCentres = scale(centres).toArray();
  }

  private Matrix scale(Matrix points) {
    return kernel instanceof KernelTree.Scaled scaled ? scaled.scale(points) : points;
  }

  @Override
  public Matrix centres() {
    return centres;
  }

  @Override
  public int size() {
    return centres.rows;
  }

  @Override
  public Matrix features(Matrix points) {
    Kernel unit = kernel instanceof KernelTree.Scaled scaled ? scaled.unit() : kernel;
    double[][] rows = scale(points).toArray();
    return Matrix.fill(
        points.rows,
        size(),
        (i, c) -> {
          double value = unit.value(rows[i], scaledCentres[c]);
          if (!Double.isFinite(value)) {
            Require.that(
                false,
                "the kernel is %s between %s and %s",
                value,
                Text.vector(points.point(i)),
                Text.vector(centres.point(c)));
          }
          return value;
        });
  }

  @Override
  public void write(Encoder out) {
    KernelTree.write(kernel, out.flag(false));
    out.matrix(centres);
  }
}
