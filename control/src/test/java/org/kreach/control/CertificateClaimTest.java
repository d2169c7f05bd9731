package org.kreach.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.kreach.control.Cases.at;
import static org.kreach.control.Cases.normalCdf;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.kreach.control.internal.certify.EpisodeSplit;
import org.kreach.control.internal.certify.Score;
import org.kreach.core.Distribution;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.core.internal.carry.RestartProbe;
import org.kreach.core.internal.census.Census;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.logs.Censuses;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.ResidualEstimator;

/** What a certificate counts and says. One model shapes every set, and the outcomes are staged. */
class CertificateClaimTest {
  private static final ReachProblem STAY = ReachProblem.safety(1, Regions.cube(1, -1, 1));
  private static final Distribution STARTS = Cases.cube(1, 1);

  /** Of a walk whose steps have a deviation of 0.5. */
  private static final Embedding MODEL =
      new ResidualEstimator()
          .withoutMemory()
          .fit(
              Sampler.of(
                      Cases.line(1, Distributions.gaussianOfVariance(1, 0.25)), STARTS, Cases.COAST)
                  .transitions(400, 1)
                  .withoutInputs());

  private static class Staged implements StochasticSystem {
    private final DoubleUnaryOperator move;

    Staged(DoubleUnaryOperator move) {
      this.move = move;
    }

    @Override
    public int stateDimension() {
      return 1;
    }

    @Override
    public int inputDimension() {
      return 0;
    }

    @Override
    public double[] step(double[] state, double[] input, RandomGenerator random) {
      return at(move.applyAsDouble(state[0]));
    }
  }

  private static final class Forgetful extends Staged implements RestartProbe {
    Forgetful() {
      super(x -> 0);
    }

    @Override
    public void requireSameUnbroken(Consumer<Recorder> runs) {
      throw new IllegalArgumentException("a restart loses state");
    }
  }

  private static Solution solution(ReachProblem problem) {
    return Reachability.of(MODEL, problem).evaluate(Policies.none(), Starts.at(0));
  }

  /** Every run ends at one state. */
  private static Certificate onSystem(double end, int runs, double probability, double confidence) {
    return solution(STAY).certify(new Staged(x -> end), STARTS, runs, probability, confidence);
  }

  /** Episodes of one step to one state. Every so-manyth has no known start. */
  private static Transitions logs(int count, double end, int unknownEvery) {
    Transitions logs =
        Transitions.of(
            Matrix.of(STARTS.draw(count, new SplittableRandom(1))),
            Matrix.column(Vectors.filled(count, end)));
    List<Census.Episode> episodes =
        IntStream.range(0, count)
            .mapToObj(
                e -> {
                  double[] start =
                      (e + 1) % unknownEvery == 0 ? at(Double.NaN) : logs.states().point(e);
                  return new Census.Episode(start, start, e, e + 1, 1, 1, Census.Passed.NONE);
                })
            .toList();
    return Censuses.attach(logs, new Census.Taken(episodes, List.of("A remark")));
  }

  private static Certificate fromLogs(Transitions logs) {
    return Certificate.fromLogs(samples -> MODEL, logs, STAY, 0.8, 0.9, 1);
  }

  private static long testedWithoutAStart(Transitions logs) {
    EpisodeSplit split = EpisodeSplit.of(logs, STAY, 0.8, 0.9, 1);
    return split.episodes(split.tested()).stream().filter(e -> Double.isNaN(e.start()[0])).count();
  }

  @Test
  void aScoreFollowsTheProbabilityWithinTheBoxOfItsStarts() {
    Score score = solution(STAY).score(Matrix.of(Cases.grid(1, 0.8, 41)));
    double[] inside = at(-0.815, -0.4, 0, 0.6, 0.815);
    assertThat(score.at(Matrix.column(inside)))
        .containsExactly(
            Vectors.of(5, i -> normalCdf(2 - 2 * inside[i]) - normalCdf(-2 - 2 * inside[i])),
            within(0.06));
    assertThat(score.at(Matrix.column(at(-0.817, 0.817, Double.NaN))))
        .containsOnly(Double.NEGATIVE_INFINITY);
  }

  @Test
  void aScoreDoesNotDependOnTheBatchAndRanksLostStartsLast() {
    Score score = solution(STAY).score(Matrix.of(Cases.grid(1, 2, 41)));
    Matrix points = Matrix.of(Cases.grid(1, 1.5, 2100));
    double[] scores = score.at(points);
    for (int i = 0; i < points.rows; i += 50) {
      assertThat(scores[i]).isEqualTo(score.at(points.slice(i, i + 1))[0]);
      assertThat(Double.isFinite(scores[i])).isEqualTo(Math.abs(points.get(i, 0)) <= 1);
    }
  }

  @Test
  void aScoreOfOneStartHoldsThatStartAlone() {
    double[] scores = solution(STAY).score(Matrix.row(at(0))).at(Matrix.column(at(0, 0.01)));
    assertThat(scores[0]).isCloseTo(2 * normalCdf(2) - 1, within(0.04));
    assertThat(scores[1]).isEqualTo(Double.NEGATIVE_INFINITY);
  }

  @Test
  void theClaimStatesTheCountsOfItsTest() {
    Certificate certificate = onSystem(0, 200, 0.8, 0.975);
    assertThat(certificate.isEmpty()).isFalse();
    assertThat(certificate.claim())
        .isEqualTo(
            "With 97.5% confidence, runs that start in the certified set succeed at a rate of at"
                + " least 0.8, provided that the simulator is true, and starts come from the given"
                + " distribution (200 of 200 test runs did; the set holds 100% of such starts).");
  }

  @Test
  void aConfidenceIsNeverRoundedUpToCertainty() {
    assertThat(onSystem(0, 200, 0.8, 1 - 1e-9).claim()).startsWith("With 99.9999999% confidence");
    assertThat(onSystem(0, 200, 0.8, 1 - 0.07).claim()).startsWith("With 93% confidence");
  }

  /** Runs succeed from within 0.4 of the middle, so the rate within r of it is 0.4 / r. */
  @Test
  void theSetGrowsUntilItsRateNearsTheProbability() {
    Certificate certificate =
        solution(STAY).certify(new Staged(x -> Math.abs(x) < 0.4 ? 0 : 5), STARTS, 2000, 0.8, 0.99);
    boolean[] inside = certificate.contains(Cases.grid(1, 1, 1000));
    assertThat(Vectors.where(1000, i -> inside[i]).length).isBetween(450, 500);
  }

  /** With two starts, the level is the very score of the better one. */
  @Test
  void aStartOnTheLevelIsInTheSetThatWasTested() {
    Transitions logs =
        Transitions.of(
            Matrix.fill(200, 1, (e, j) -> e % 2 == 0 ? 0 : 0.9),
            Matrix.fill(200, 1, (e, j) -> e % 2 == 0 ? 0.1 : 5));
    long good =
        IntStream.of(EpisodeSplit.of(logs, STAY, 0.8, 0.9, 1).tested())
            .filter(e -> e % 2 == 0)
            .count();
    Certificate certificate = fromLogs(logs);
    assertThat(certificate.contains(Matrix.column(at(0, 0.9)))).containsExactly(true, false);
    assertThat(certificate.claim())
        .contains(good + " of " + good + " test runs", "holds " + Math.round(good / 1.2) + "%");
  }

  /** Eleven runs could pass. Three times as many are advised, and they are 60% of 55. */
  @Test
  void startsThatSeemSureNeedThreeTimesTheFewestRuns() {
    ReachProblem wide = ReachProblem.safety(1, Regions.cube(1, -9, 9));
    assertThat(solution(wide).certify(new Staged(x -> 50), STARTS, 32, 0.8, 0.9).claim())
        .contains("about 33 runs would do, where there are 32");
    assertThat(solution(wide).certify(new Staged(x -> 50), STARTS, 33, 0.8, 0.9).claim())
        .contains("more than these 33 runs");
    assertThat(Certificate.fromLogs(all -> MODEL, logs(40, 50, 1000), wide, 0.8, 0.9, 1).claim())
        .contains("about 55 episodes would do, where there are 40");
  }

  @Test
  void anEmptyCertificateSaysWhy() {
    Certificate failing = onSystem(5, 500, 0.8, 0.9);
    assertThat(failing.isEmpty()).isTrue();
    assertThat(failing.contains(at(0))).isFalse();
    assertThat(failing.claim())
        .isEqualTo(
            "No set of starts is certified to succeed at a rate of 0.8: the test runs failed more"
                + " often than estimated; a better fit, or more than these 500 runs, may do.");
    assertThat(onSystem(0, 5, 0.8, 0.9).claim())
        .containsPattern("0.8: about \\d\\d0? runs would do, where there are 5\\.");
    assertThat(onSystem(5, 500, 0.9999, 0.9).claim())
        .endsWith("by the estimate, no starts succeed that often.");
  }

  @Test
  void onlyTheFittedEpisodesReachTheEstimator() {
    Transitions logs = logs(100, 0, 1000);
    List<Transitions> seen = new ArrayList<>();
    Certificate.fromLogs(
        samples -> {
          seen.add(samples);
          return MODEL;
        },
        logs,
        STAY,
        0.8,
        0.9,
        1);
    assertThat(seen).hasSize(1);
    assertThat(Matrix.of(seen.get(0).states()).data)
        .containsExactly(
            Matrix.of(logs.states())
                .select(EpisodeSplit.of(logs, STAY, 0.8, 0.9, 1).fitted())
                .data);
  }

  @Test
  void episodesWithoutAStartAreFailuresOfTheCertifiedSet() {
    Transitions logs = logs(500, 0, 25);
    long unplaced = testedWithoutAStart(logs);
    assertThat(unplaced).isPositive();
    assertThat(fromLogs(logs).claim())
        .contains("the episodes are independent", "(" + (300 - unplaced) + " of 300 test runs did");
  }

  @Test
  void tooManyEpisodesWithoutAStartLeaveNoSet() {
    Transitions logs = logs(500, 0, 3);
    assertThat(fromLogs(logs).claim())
        .startsWith("No set")
        .endsWith(
            testedWithoutAStart(logs)
                + " of 300 test episodes have no known start or failed before it, and count"
                + " against every set. A remark.");
    assertThat(fromLogs(logs(500, 5, 1000)).claim()).endsWith("500 episodes, may do. A remark.");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> fromLogs(logs(500, 0, 1)))
        .withMessage("too few episodes have a known start. A remark");
  }

  @Test
  void plannedStartsAndForgetfulSimulatorsAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                solution(STAY)
                    .certify(new Staged(x -> 0), Distributions.sobol(at(-1), at(1)), 99, 0.8, 0.9))
        .withMessageContaining("must be random");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> solution(STAY).certify(new Forgetful(), STARTS, 99, 0.8, 0.9))
        .withMessage("a restart loses state");
  }

  @Test
  void namesAndClaimAreSavedAndSizesChecked() throws IOException {
    Certificate certificate = onSystem(0, 200, 0.8, 0.9);
    assertThat(certificate.stateNames()).containsExactly("x1");
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    certificate.withNames(List.of("depth")).write(out);
    Certificate read = Certificate.read(new ByteArrayInputStream(out.toByteArray()));
    assertThat(read.stateNames()).containsExactly("depth");
    assertThat(read.claim()).isEqualTo(certificate.claim());
    assertThat(read.contains(Matrix.column(at(0.9, 1.001)))).containsExactly(true, false);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read.withNames(List.of("depth", "speed")))
        .withMessageContaining("state names");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> read.contains(at(0, 0)))
        .withMessageContaining("a state");
  }

  @Test
  void aSetGivenAsCodeCannotBeSaved() {
    Certificate certificate =
        solution(ReachProblem.safety(1, Regions.where(x -> Math.abs(x[0]) <= 1)))
            .certify(new Staged(x -> 0), STARTS, 99, 0.8, 0.9);
    assertThat(certificate.isWritable()).isFalse();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> certificate.write(new ByteArrayOutputStream()))
        .withMessageContaining("a certificate for sets that are not built in");
  }
}
