package org.kreach.dynamics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.kreach.core.Policies;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Vectors;

class SystemsTest {
  private static double[] at(double... values) {
    return values;
  }

  private static double[] flow(
      Systems.VectorField field, double[] state, double[] input, double time) {
    return Systems.continuous(
            state.length, input.length, field, time, Distributions.zero(state.length))
        .drift(state, input);
  }

  @Test
  void theChainIsTheExactSamplingOfItsEquation() {
    double[] state = at(0.3, -1, 2, 0.5, -0.7);
    double[] integrated = flow((x, u) -> at(x[1], x[2], x[3], x[4], u[0]), state, at(1.5), 0.8);
    assertThat(Systems.integratorChain(5, 0.8, Distributions.zero(5)).drift(state, at(1.5)))
        .containsExactly(integrated, within(1e-8));
  }

  @Test
  void aLongChainOfOnesGrowsByTheExponential() {
    int n = 200_000;
    assertThat(
            Systems.integratorChain(n, 0.25, Distributions.zero(n))
                .drift(Vectors.filled(n, 1), at(0))[0])
        .isCloseTo(Math.exp(0.25), within(1e-14));
  }

  /** Clohessy and Wiltshire's solution from rest at a radial and a cross-track offset. */
  @Test
  void orbitalMotionFollowsItsClosedForm() {
    double w = Systems.CWH_ORBITAL_RATE;
    double a = w * 500;
    assertThat(
            Systems.cwh(3, 500, 300, w, Distributions.zero(6))
                .drift(at(1, 0, 2, 0, 0, 0), new double[3]))
        .containsExactly(
            at(
                4 - 3 * Math.cos(a),
                6 * (Math.sin(a) - a),
                2 * Math.cos(a),
                3 * w * Math.sin(a),
                6 * w * (Math.cos(a) - 1),
                -2 * w * Math.sin(a)),
            within(1e-9));
    assertThat(Systems.cwh().drift(new double[4], at(1, 0))[0])
        .isCloseTo((1 - Math.cos(20 * w)) / (300 * w * w), within(1e-9));
  }

  @Test
  void aPointMassAccelerates() {
    assertThat(Systems.pointMass(1, 2, 4, Distributions.zero(2)).drift(at(1, 3), at(8)))
        .containsExactly(at(11, 7), within(1e-10));
  }

  @Test
  void aUnicycleDrivesACircle() {
    assertThat(flow(VectorFields.unicycle(), at(0, 0, 0), at(2, 1), Math.PI))
        .containsExactly(at(0, 4, Math.PI), within(1e-7));
  }

  @Test
  void aFreePendulumKeepsItsEnergy() {
    double[] end = flow(VectorFields.pendulum(2, 1.5, 0), at(2, 0), at(0), 1);
    assertThat(end[0]).isLessThan(0);
    assertThat(0.5 * 1.5 * end[1] * end[1] - 9.81 * Math.cos(end[0]))
        .isCloseTo(-9.81 * Math.cos(2), within(1e-6));
  }

  /** The limit cycle for μ = 1 has amplitude 2.00862 and period 6.66329. */
  @Test
  void vanDerPolReturnsAfterOnePeriod() {
    assertThat(flow(VectorFields.vanDerPol(1), at(2.00862, 0), at(0), 6.66329))
        .containsExactly(at(2.00862, 0), within(1e-4));
  }

  @Test
  void toraOscillatesAboutItsForcing() {
    assertThat(flow(VectorFields.tora(0.1), at(0, 0, Math.PI / 2, 0), at(0), Math.PI))
        .containsExactly(at(0.2, 0, Math.PI / 2, 0), within(1e-7));
  }

  @Test
  void theQuadrotorInAPlaneIsThePlanarOne() {
    double[] planar =
        flow(
            VectorFields.planarQuadrotor(1.4, 0.05, 0.25),
            at(0, 1, 0.1, 0.2, 0, 0.3),
            at(7.2, 7),
            0.5);
    double[] full =
        flow(
            VectorFields.quadrotor(1.4, at(0.05, 0.06, 0.1)),
            at(0, 0, 1, 0, 0.2, 0, 0.1, 0, 0, 0.3, 0, 0),
            at(14.2, 0.05, 0, 0),
            0.5);
    assertThat(Vectors.select(full, new int[] {1, 2, 6, 4, 5, 9}))
        .containsExactly(planar, within(1e-7));
  }

  @Test
  void aTumblingQuadrotorFallsFreelyAndKeepsItsVerticalAngularMomentum() {
    double[] j = at(0.05, 0.07, 0.1);
    double[] x =
        flow(
            VectorFields.quadrotor(1, j),
            at(0, 0, 0, 0, 0, 0, 0, 0, 0, 0.5, 0.7, 1),
            new double[4],
            1);
    double vertical =
        -Math.sin(x[7]) * j[0] * x[9]
            + Math.cos(x[7]) * (Math.sin(x[6]) * j[1] * x[10] + Math.cos(x[6]) * j[2] * x[11]);
    assertThat(vertical).isCloseTo(0.1, within(1e-8));
    assertThat(x[2]).isCloseTo(-9.81 / 2, within(1e-8));
  }

  @Test
  void aStepThatBlowsUpIsSampledAsAFailureAndEndsItsEpisode() {
    StochasticSystem system =
        Systems.continuous(1, 0, (x, u) -> at(x[0] * x[0]), 1, Distributions.zero(1));
    Transitions drawn =
        Sampler.of(system, Distributions.uniform(at(-2), at(0.9)), Policies.none())
            .trajectories(40, 2, 1);
    assertThat(Vectors.where(drawn.count(), drawn::failed))
        .isNotEmpty()
        .isEqualTo(Vectors.where(drawn.count(), row -> drawn.states().get(row, 0) >= 1));
    assertThat(drawn.episodeStarts()).hasSize(41);
  }

  @Test
  void aBlowUpIsExplained() {
    assertThatThrownBy(() -> flow((x, u) -> at(x[0] * x[0]), at(1), at(), 2))
        .hasMessageContaining("cannot be integrated from [1]");
  }
}
