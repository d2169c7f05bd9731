package org.kreach.core.internal.random;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;

class NamedStreamTest {
  private static double[] draws(RandomGenerator random) {
    return new double[] {
      random.nextInt(),
      random.nextGaussian(),
      random.ints(5, 0, 1000).sum(),
      random.doubles(3).sum(),
      random.nextLong(77),
      random.nextExponential()
    };
  }

  @Test
  void itDrawsWhatTheJdkDraws() {
    assertThat(draws(new NamedStream(5))).isEqualTo(draws(new SplittableRandom(5)));
  }

  @Test
  void anotherStreamGoesOnFromItsPosition() {
    NamedStream first = new NamedStream(5);
    draws(first);
    NamedStream second = new NamedStream(first.position());
    assertThat(draws(second)).isEqualTo(draws(first));
    second.moveTo(5);
    assertThat(draws(second)).isEqualTo(draws(new NamedStream(5)));
  }
}
