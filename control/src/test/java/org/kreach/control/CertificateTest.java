package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.kreach.control.Cases.at;
import static org.kreach.control.Cases.normalCdf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kreach.control.internal.certify.LevelTest;
import org.kreach.core.Points;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.ResidualEstimator;

class CertificateTest {
  private static final StochasticSystem WALK =
      Cases.line(1, Distributions.gaussianOfVariance(1, 0.25));
  private static final ReachProblem STAY = ReachProblem.safety(1, Regions.cube(1, -1, 1));
  private static final Points STARTS = Cases.grid(1, 1, 401);

  private static Transitions episodes(int count, int length) {
    return Sampler.of(WALK, Cases.cube(1, 1), Cases.COAST).trajectories(count, length, 1);
  }

  /** The closed-form success rate over the certified starts. */
  private static double trueRate(Certificate certificate) {
    return IntStream.range(0, STARTS.count())
        .mapToObj(STARTS::point)
        .filter(certificate::contains)
        .mapToDouble(x -> normalCdf(2 * (1 - x[0])) - normalCdf(2 * (-1 - x[0])))
        .average()
        .orElseThrow();
  }

  @Test
  void theSetFromLogsIsTrueAndNotNeedlesslySmall() throws IOException {
    Certificate certificate =
        Certificate.fromLogs(new ResidualEstimator(), episodes(5000, 1), STAY, 0.88, 0.99, 1);
    assertThat(trueRate(certificate)).isBetween(0.88, 0.925);
    assertThat(certificate.claim()).contains("99% confidence", "at least 0.88", "independent");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    certificate.write(out);
    assertThat(Certificate.read(new ByteArrayInputStream(out.toByteArray())).contains(STARTS))
        .isEqualTo(certificate.contains(STARTS));
    assertThat(certificate.contains(at(50))).isFalse();
  }

  @Test
  void aModelOfAnotherSystemCannotMakeTheClaimFalse() {
    Embedding calm =
        Cases.learn(Cases.line(1, Distributions.gaussianOfVariance(1, 0.1)), 1, 300, 1);
    Solution hopeful = Reachability.of(calm, STAY).evaluate(Cases.COAST, Starts.at(0));
    assertThat(
            trueRate(
                Certificate.fromSystem(
                    hopeful, WALK, Cases.COAST, Cases.cube(1, 1), 20_000, 0.9, 0.99, 1)))
        .isBetween(0.9, 0.92);
    assertThat(
            Certificate.fromSystem(
                    hopeful, WALK, Cases.COAST, Cases.cube(1, 1), 20_000, 0.97, 0.99, 1)
                .isEmpty())
        .isTrue();
  }

  /** Every set's rate is just under the probability, so every claim is false. */
  @Test
  void falseClaimsAreNoCommonerThanTheRisk() {
    RandomGenerator random = new SplittableRandom(1);
    long claims =
        IntStream.range(0, 2000)
            .filter(
                trial -> {
                  boolean[] won = new boolean[500];
                  IntStream.range(0, won.length).forEach(i -> won[i] = random.nextDouble() < 0.899);
                  return Double.isFinite(
                      LevelTest.of(
                              random.doubles(200).toArray(),
                              random.doubles(won.length).toArray(),
                              won,
                              0.9,
                              0.9)
                          .level());
                })
            .count();
    assertThat(claims).isBetween(40L, 200L);
  }

  @Test
  void tooFewEpisodesAreToldHowManyWouldDo() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                Certificate.fromLogs(
                    new ResidualEstimator(), episodes(1, 3000), STAY, 0.9, 0.99, 1))
        .withMessageContaining("the logs have 1; it takes 74");
    assertThat(
            Certificate.fromLogs(new ResidualEstimator(), episodes(150, 1), STAY, 0.9, 0.99, 1)
                .claim())
        .containsPattern("about \\d{3,5} episodes would do");
  }

  @Test
  void oneRunCutIntoPiecesIsRefused() {
    Transitions cut =
        episodes(1, 3000).withEpisodeStarts(IntStream.range(0, 300).map(e -> 10 * e).toArray());
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Certificate.fromLogs(new ResidualEstimator(), cut, STAY, 0.9, 0.99, 1))
        .withMessageContaining("pieces of one long run");
  }
}
