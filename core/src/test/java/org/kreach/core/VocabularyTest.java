package org.kreach.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class VocabularyTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private static double[] at(double... values) {
    return values;
  }

  @Test
  void setsAreClosedAndMayBeOpenEnded() {
    Region box = Regions.box(at(0, -INF), at(1, 2));
    assertThat(box.contains(at(1, -1e300))).isTrue();
    assertThat(box.contains(at(Math.nextUp(1.0), 0))).isFalse();
    assertThat(box.contains(at(Double.NaN, 0))).isFalse();
    Region cone = Regions.polytope(new double[][] {{1, 1}, {-1, 1}}, at(0, 0));
    assertThat(cone.contains(at(-0.75, -0.75))).isTrue();
    assertThat(cone.contains(at(-0.76, -0.75))).isFalse();
    Region ellipse = Regions.ellipsoid(at(1, 0), new double[][] {{9, 0}, {0, 0.01}});
    assertThat(ellipse.contains(at(4, 0))).isTrue();
    assertThat(ellipse.contains(at(1, 0.1))).isTrue();
    assertThat(ellipse.contains(at(3.2, 0.08))).isFalse();
  }

  @Test
  void combinationsFollowLogicAndMarginsFollowMembership() {
    Region a = Regions.cube(2, -1, 0.5);
    Region b = Regions.ellipsoid(at(0.5, 0), new double[][] {{1, 0.2}, {0.2, 0.5}});
    Region c = Regions.polytope(new double[][] {{1, 2}}, at(0.3));
    Region whole = Regions.union(Regions.intersection(a, Regions.complement(b)), c);
    RandomGenerator random = new SplittableRandom(1);
    for (int i = 0; i < 2000; i++) {
      double[] x = at(random.nextGaussian(), random.nextGaussian());
      boolean expected = (a.contains(x) && !b.contains(x)) || c.contains(x);
      assertThat(whole.contains(x)).isEqualTo(expected);
      assertThat(whole.margin(x, at(0.1, 3)) >= 0).isEqualTo(expected);
    }
  }

  @Test
  void sizesAreCheckedWhenAProblemIsPutTogether() {
    Region square = Regions.cube(2, 0, 1);
    assertThatThrownBy(() -> ReachProblem.terminalHitting(3, square, Regions.cube(3, 0, 1)))
        .hasMessageContaining("dimension 2")
        .hasMessageContaining("dimension 3");
    assertThatThrownBy(() -> ReachProblem.safety(2, Tube.of(List.of(square, square))))
        .hasMessageContaining("step 2 needs one");
    assertThatThrownBy(() -> Regions.box(at(Double.NaN), at(1))).hasMessageContaining("NaN");
    assertThatThrownBy(() -> Regions.ellipsoid(at(0), new double[][] {{-1}}))
        .hasMessageContaining("positive definite");
  }

  @Test
  void gridsEndExactlyAndRunLastCoordinateFastest() {
    Points grid = Points.grid(at(-1.1, 5, 0), at(0.3, 5, 1), new int[] {8, 1, 3});
    assertThat(grid.count()).isEqualTo(24);
    assertThat(grid.point(1)).containsExactly(-1.1, 5, 0.5);
    assertThat(grid.point(23)).containsExactly(0.3, 5, 1);
  }

  @Test
  void episodesAreFoundFromTheRows() {
    Transitions rows =
        Transitions.of(
            Points.of(at(0), at(1), at(7), at(8)), Points.of(at(1), at(2), at(8), at(9)));
    assertThat(rows.episodeStarts()).containsExactly(0, 2, 4);
  }

  @Test
  void policiesApplyTheirFormulas() {
    Policy linear = Policies.linear(new double[][] {{1, -2}}, at(0.5));
    assertThat(linear.input(0, at(3, 1))).containsExactly(1.5);
    assertThat(Policies.saturated(linear, at(-1), at(1)).input(0, at(3, 1))).containsExactly(1);
    Policy sequence = Policies.sequence(Points.of(at(4), at(5)));
    assertThat(sequence.input(1, at(0))).containsExactly(5);
    assertThatThrownBy(() -> sequence.input(2, at(0))).hasMessageContaining("2 inputs");
  }
}
