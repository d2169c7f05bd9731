package org.kreach.embedding.internal.diagnosis;

import java.util.Arrays;
import java.util.List;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.embedding.internal.diagnosis.LeastSquares.Slope;

/**
 * Tells why the next row's input goes with a step's innovation. A controller may have answered the
 * new reading, the input may have moved within the step, or it may be logged beside its result.
 *
 * <p>The step is fitted with the timing as logged, and again with the next row's input. Each
 * coefficient rests on the part of its input that the other columns do not explain. A controller
 * opposes the plant, so there the two inputs have effects of opposite signs. An input that moves
 * acts alike from both ends of the step. A mistimed one acts from the end alone.
 *
 * <p>A PD law read backwards is a first-order plant, so a sound loop fits the other timing too. It
 * is therefore the hypothesis to refute, and a log that cannot refute it is not called mistimed.
 */
final class NextInput {
  /** So many standard errors of a sign that speaks of a controller are heeded. */
  private static final double HEEDED = 2.5;

  /** What speaks against one must be shown by so many, which chance passes once in 740 fits. */
  private static final double SHOWN = 3;

  /** A mistimed input explains at least this share of the innovation in the step into its row. */
  private static final double ACTED = 0.1;

  /** The row's own input has a minor effect if that is under this share of the next one's. */
  private static final double MINOR = 0.5;

  /** A reading that keeps less than this of its last value may just be what a controller copied. */
  private static final double LEAST_POLE = 0.2;

  /**
   * A loop that takes back this share of an innovation in each step is not to be called mistimed.
   */
  private static final double WEAKEST_LOOP = 0.1;

  /**
   * For a reading whose innovation goes with the next input.
   *
   * @param asLogged the effect of the row's own input, in the fit without the next
   * @param own the same, in the fit with it
   * @param next the effect of the next input
   * @param pole what the reading keeps of its last value, in the fit with the next input
   * @param gain of the next input on the reading before the step
   * @param excitation what shows if the next input is taken for a white excitation
   */
  private record Effects(
      Slope asLogged, Slope own, Slope next, double pole, Slope gain, WhiteInput excitation) {
    boolean opposes() {
      return asLogged.along(next.value()) < -HEEDED;
    }

    /** In a sound loop the ratio of the two effects is minus the loop gain, or less. */
    boolean rulesOutALoop() {
      return asLogged.value() / next.value() - HEEDED * asLogged.error() / Math.abs(next.value())
              > -WEAKEST_LOOP
          || excitation.rulesOutALoop(WEAKEST_LOOP);
    }

    boolean actsFromBothEnds() {
      return own.along(next.value()) > SHOWN;
    }

    /** Whether the row's own input, taken with a sign, is shown to do little beside the next. */
    boolean isOwnMinor(int sign) {
      return sign * own.value() / next.value() + SHOWN * own.error() / Math.abs(next.value())
          < MINOR;
    }

    /**
     * Retiming a sound loop inverts its controller, and leaves a "plant" whose persistence comes
     * from positive feedback. Retiming a mistimed log leaves an open loop, or negative feedback.
     */
    boolean isSoundIfRetimed() {
      return gain.along(next.value()) < HEEDED;
    }

    /** Whether the retimed plant has dynamics of its own, which no such feedback could give it. */
    boolean showsThePlant() {
      return pole > LEAST_POLE
          && gain.value() * next.value() + SHOWN * gain.error() * Math.abs(next.value()) < pole;
    }
  }

  private final List<Effects> effects;

  /** Whether the input mostly stays as it is from row to row, and so within a step too. */
  private final boolean held;

  /**
   * @param past the readings and inputs at each row and before it, the present ones first
   * @param asLogged the fit of the changes to that past
   * @param own the column of the past that has this input
   * @param readings the coordinates whose innovations go with the next input
   */
  NextInput(
      Matrix past, Matrix changes, LeastSquares asLogged, int own, double[] next, int[] readings) {
    LeastSquares retimed = new LeastSquares(past.beside(Matrix.column(next)), changes);
    LeastSquares controller = new LeastSquares(past, Matrix.column(next));
    held = 2 * Vectors.where(next.length, i -> next[i] == past.get(i, own)).length > next.length;
    effects =
        Arrays.stream(readings)
            .mapToObj(
                j ->
                    new Effects(
                        asLogged.slope(own, j),
                        retimed.slope(own, j),
                        retimed.slope(past.cols, j),
                        1 + retimed.slope(j, j).value(),
                        controller.slope(j, 0),
                        WhiteInput.of(
                            past.columns(new int[] {own, j}),
                            controller,
                            asLogged.residuals().column(j))))
            .toList();
  }

  /** Whether it works against the plant's response to it, as a controller does. */
  boolean opposes() {
    return effects.stream().anyMatch(Effects::opposes);
  }

  boolean actsFromBothEnds() {
    return !held && effects.stream().allMatch(Effects::actsFromBothEnds);
  }

  boolean isMistimed() {
    return !opposes()
        && effects.stream().allMatch(Effects::isSoundIfRetimed)
        && effects.stream()
            .anyMatch(
                each ->
                    each.next.share() > ACTED
                        && each.rulesOutALoop()
                        && each.isOwnMinor(-1)
                        && (held || (each.isOwnMinor(1) && each.showsThePlant())));
  }
}
