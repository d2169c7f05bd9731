package org.kreach.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FlowTest {
  private static final double[] NO_INPUT = {};

  @ParameterizedTest
  @CsvSource({"1, 1, 10", "1e-12, 1e-12, 10", "1e9, 1e-9, 10", "1, 1, 600", "1e-6, 1, 5000"})
  void anOscillatorIsExactInAnyUnitsAndAtAnySpeed(double length, double speed, double rate) {
    double[] end =
        Flow.advance(
            (x, u) -> new double[] {rate * x[1] * length / speed, -rate * x[0] * speed / length},
            new double[] {length, 0},
            NO_INPUT,
            1);
    assertThat(end[0] / length).isCloseTo(Math.cos(rate), within(1e-5));
    assertThat(end[1] / speed).isCloseTo(-Math.sin(rate), within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e-12})
  void aSystemAtRestIsMovedByASmallForce(double force) {
    double[] end =
        Flow.advance(
            (x, u) -> new double[] {x[1], u[0] - 100 * x[0]},
            new double[2],
            new double[] {force},
            1);
    assertThat(100 * end[0] / force).isCloseTo(1 - Math.cos(10), within(1e-7));
  }

  /** A block that starts at speed v against friction f stops after v² / 2f. */
  @ParameterizedTest
  @CsvSource({"1, 1", "1e-9, 1", "1, 0"})
  void dryFrictionBringsABlockToRest(double unit, double speed) {
    double[] end =
        Flow.advance(
            (x, u) -> new double[] {x[1], unit * (1 - 5 * Math.signum(x[1]))},
            new double[] {0, speed * unit},
            NO_INPUT,
            1);
    assertThat(end[0] / unit).isCloseTo(speed * speed / 8, within(1e-3));
    assertThat(end[1] / unit).isCloseTo(0, within(1e-3));
  }

  @Test
  void aForceMaySetInAbruptly() {
    double[] end =
        Flow.advance(
            (x, u) -> new double[] {1, x[0] > 0.5 ? 1e3 : 0}, new double[] {0, 1e-9}, NO_INPUT, 1);
    assertThat(end[1]).isCloseTo(500, within(1e-4));
  }

  @Test
  void aSystemThatIsTooFastIsRefusedAndNotBlurred() {
    assertThatThrownBy(
            () ->
                Flow.advance(
                    (x, u) -> new double[] {2e5 * x[1], -2e5 * x[0]},
                    new double[] {1, 0},
                    NO_INPUT,
                    1))
        .hasMessageContaining("too fast");
  }
}
