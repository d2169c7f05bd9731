package org.kreach.control.internal.trajectory;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.stream.IntStream;
import org.kreach.control.internal.policy.InputRounding;
import org.kreach.core.Region;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.periods.Periods;

/**
 * A system as the optimiser sees it: a mean with noise around it.
 *
 * @param mean of the next state, for rows of states and inputs
 * @param noise the covariance of the next state, for one state and input
 * @param scales the size of each coordinate, by which blur and differences are measured
 * @param known the box in which the mean is known, which a trajectory should keep to
 * @param limitWeight of the faces of that box and of the inputs' limits, beside 1 for the problem's
 */
public record Plant(
    BinaryOperator<Matrix> mean,
    BiFunction<double[], double[], Matrix> noise,
    Periods periods,
    double[] scales,
    Region known,
    InputRounding rounding,
    double limitWeight) {
  /** In scales: wide enough to pass over the ripples of a fitted mean. */
  private static final double DIFFERENCE = 0.02;

  /** The derivatives of the mean by the state and by the input. */
  record Jacobian(Matrix a, Matrix b) {}

  /** With each periodic coordinate continuing from where it was. */
  Matrix next(Matrix states, Matrix inputs) {
    return periods.unwrap(mean.apply(states, inputs), states);
  }

  /** Half of each input's range; 1 for an input that cannot move. */
  double[] inputScales() {
    return Vectors.of(
        rounding.lower().length,
        j ->
            rounding.upper()[j] > rounding.lower()[j]
                ? (rounding.upper()[j] - rounding.lower()[j]) / 2
                : 1);
  }

  /** By central differences, at each row of the inputs and the same row of the states. */
  List<Jacobian> linearise(Matrix states, Matrix inputs) {
    int n = states.cols;
    double[] sizes = Vectors.concat(scales, inputScales());
    int each = 2 * sizes.length;
    Matrix x = states.slice(0, inputs.rows).repeatEach(each);
    Matrix u = inputs.repeatEach(each);
    for (int row = 0; row < x.rows; row++) {
      int j = row % each / 2;
      (j < n ? x : u)
          .add(row, j < n ? j : j - n, (row % 2 == 0 ? DIFFERENCE : -DIFFERENCE) * sizes[j]);
    }
    Matrix moved = next(x, u);
    return IntStream.range(0, inputs.rows)
        .mapToObj(
            k -> {
              Matrix.Entry slope =
                  (i, j) ->
                      (moved.get(k * each + 2 * j, i) - moved.get(k * each + 2 * j + 1, i))
                          / (2 * DIFFERENCE * sizes[j]);
              return new Jacobian(
                  Matrix.fill(n, n, slope),
                  Matrix.fill(n, inputs.cols, (i, j) -> slope.at(i, n + j)));
            })
        .toList();
  }
}
