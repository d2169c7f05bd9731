package org.kreach.core;

import java.util.List;
import java.util.function.Predicate;
import org.kreach.core.internal.linear.Algebra;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.sets.FormulaSet;
import org.kreach.core.internal.sets.Shapes;
import org.kreach.core.internal.text.Require;

/** The built-in regions. */
public final class Regions {
  private Regions() {}

  /** lower &le; x &le; upper. An infinite bound leaves that side open. */
  public static Region box(double[] lower, double[] upper) {
    Require.bounds(lower, upper);
    return new Shapes.Box(lower.clone(), upper.clone());
  }

  /** A box with the same bounds in every coordinate. */
  public static Region cube(int dimension, double lower, double upper) {
    Require.atLeast("dimension", dimension, 1);
    return box(Vectors.filled(dimension, lower), Vectors.filled(dimension, upper));
  }

  /** a x &le; b. */
  public static Region polytope(double[][] a, double[] b) {
    Matrix normals = Matrix.ofRows("a", a);
    normals.requireFinite("a");
    Require.finite("b", b);
    Require.that(a.length == b.length, "a has %d rows but b has %d entries", a.length, b.length);
    return new Shapes.Polytope(normals, b.clone());
  }

  /** (x - center)ᵀ shape⁻¹ (x - center) &le; 1. A ball of radius r has shape r² I. */
  public static Region ellipsoid(double[] center, double[][] shape) {
    Require.finite("center", center);
    Matrix matrix = Matrix.ofSymmetricRows("shape", shape);
    Require.size("center", center.length, matrix.rows);
    try {
      Matrix inverse = Algebra.get().cholesky(matrix).solve(Matrix.identity(matrix.rows));
      return new Shapes.Ellipsoid(center.clone(), inverse);
    } catch (ArithmeticException e) {
      throw new IllegalArgumentException("shape must be positive definite", e);
    }
  }

  public static Region union(Region... parts) {
    return Shapes.Combination.of(false, parts);
  }

  public static Region intersection(Region... parts) {
    return Shapes.Combination.of(true, parts);
  }

  /** Every state that the region does not contain; its boundary is left out. */
  public static Region complement(Region region) {
    return new Shapes.Complement(region);
  }

  /** The states that pass a test, which must neither change nor keep its array. */
  public static Region where(Predicate<double[]> test) {
    return test::test;
  }

  public static Region everywhere() {
    return new Shapes.Combination(true, List.of(), Region.ANY_DIMENSION);
  }

  /** The states, with these names, at which a formula such as {@code x^2 + y^2 <= 1} holds. */
  public static Region formula(String holds, List<String> states) {
    return new FormulaSet(holds, states, "", -1);
  }

  /** The same as a tube: the formula may use the step, by the clock's name. */
  public static Region formula(String holds, List<String> states, String clock) {
    return new FormulaSet(holds, states, clock, -1);
  }
}
