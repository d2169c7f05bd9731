package org.kreach.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.kreach.core.internal.linear.Vectors;

/** A benchmark that computed the wrong thing would time the wrong thing. */
class OperationsTest {
  private final Operations operations = new Operations();

  @Test
  void theRecursionsAndTheRolloutsAnswerOneQuestion() {
    int start = 75 * 101 + 75;
    assertThat(operations.residualRecursion()[start])
        .isBetween(0.3, 0.9)
        .isCloseTo(operations.rollouts()[0], within(0.015));
    assertThat(Vectors.mean(operations.directRecursion()))
        .isCloseTo(Vectors.mean(operations.residualRecursion()), within(0.1));
  }
}
