package org.kreach.experiments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.kreach.control.Certificate;
import org.kreach.control.internal.certify.TestRuns;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.logs.Censuses;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Estimator;
import org.kreach.embedding.Kernels;

/** No step between a file and a certificate's test may lose or shorten a failure. */
class LoggedEpisodesTest {
  private static final int ROUNDS = Integer.getInteger("spoilt.rounds", 6);
  private static final ReachProblem STAY = ReachProblem.safety(2, Regions.cube(1, -1, 1));

  private static final ReachProblem STAY_LAGGED = ReachProblem.safety(2, Regions.cube(2, -1, 1));

  /** A certificate holds however poor the fit, so a quick one will do. */
  private static final Estimator ROUGH =
      samples ->
          new DirectEstimator()
              .withKernel(Kernels.gaussian(2))
              .withRegularization(0.01)
              .fit(samples.select(IntStream.range(0, Math.min(30, samples.count())).toArray()));

  @TempDir Path folder;

  private static Certificate certify(Transitions logs, ReachProblem problem) {
    return Certificate.fromLogs(ROUGH, logs, problem, 0.8, 0.99, 1);
  }

  /** The true rate is 0.65 from every start, so any certificate of 0.8 is false. */
  @Test
  void spoiltLogsGetNoFalseCertificate() {
    RandomGenerator random = new SplittableRandom(1);
    List<SpoiltLog> certified = new ArrayList<>();
    for (int round = 0; round < ROUNDS; round++) {
      for (SpoiltLog.Trace trace : SpoiltLog.Trace.values()) {
        SpoiltLog log = SpoiltLog.draw(trace, random);
        Transitions read = log.write(folder, 7, random).read().transitions();
        if (!certify(read, log.problem()).isEmpty()) {
          certified.add(log);
        }
      }
    }
    assertThat(certified).isEmpty();
  }

  @Test
  void soundLogsAreCertifiedHoweverTheyAreRead() {
    RandomGenerator random = new SplittableRandom(2);
    for (int round = 0; round < 3 * ROUNDS; round++) {
      SpoiltLog log = SpoiltLog.draw(SpoiltLog.Trace.STOP, random);
      assertThat(certify(log.write(folder, 0, random).read().transitions(), log.problem()).claim())
          .as("%s", log)
          .containsPattern("With 99% confidence.*\\((1[34]\\d) of \\1 test runs did");
    }
  }

  /** Rows are separated by blanks. */
  private Path file(String name, String rows) {
    return Cli.write(folder.resolve(name), rows.replace(' ', '\n') + "\n");
  }

  private LogFile log(String rows) {
    return LogFile.of(file("log.csv", rows)).state("x").with("missing", "drop");
  }

  private LogFile runs(int count, IntFunction<String> rows) {
    return log(IntStream.range(0, count)
            .mapToObj(rows)
            .collect(Collectors.joining(" ", "run,x ", "")))
        .with("episode", "run");
  }

  /** W or L for each episode with a start, and then ? for each without. */
  private static String outcomes(Transitions logs, ReachProblem problem) {
    TestRuns trials = TestRuns.of(logs, Censuses.of(logs).require().episodes(), problem);
    return IntStream.range(0, trials.won().length)
            .mapToObj(i -> trials.won()[i] ? "W" : "L")
            .collect(Collectors.joining())
        + "?".repeat(trials.unplaced());
  }

  private static String outcomes(LogFile log) {
    return outcomes(log.read().transitions(), STAY);
  }

  @Test
  void anEpisodeCountsOnceAndOnlyUpToItsGap() {
    LogFile log =
        log("run,x a,0 b,0 b, b,0 b,0 b,0 c,0 c,0 c,0 c, c,0 c,0 c,0 d, d,0 d,0 d,0")
            .with("episode", "run");
    assertThat(outcomes(log)).isEqualTo("LLW?");
    Transitions read = log.read().transitions();
    assertThat(outcomes(read.withPeriods(7).withoutInputs().withEpisodeStarts(1), STAY))
        .isEqualTo("LLW?");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> certify(read.select(new int[] {0, 1}), STAY))
        .withMessageContaining("certify from all that was read");
  }

  @Test
  void aFailureBeforeTheStartCountsAgainstEverySetUnlessTheRunBeganLost() {
    LogFile log =
        log("run,x a,0 a,5 a,0 a,0 a,0 b,5 c,0 d,0 d,0 d,0 d,0")
            .with("episode", "run")
            .with("lags", "1");
    assertThat(outcomes(log.read().transitions(), STAY_LAGGED)).isEqualTo("W??");
  }

  @Test
  void aLabelThatGoesOnIsNoNewEpisode() {
    String a = "a,0,0 a,1,0 a,2,0 ";
    String rest = "a,3,0 a,4,0 a,5,0";
    assertThat(outcomes(log("run,t,x " + a + "b,0,0 b,1,0 b,2,0 " + rest).with("episode", "run")))
        .isEqualTo("WW");
    assertThat(
            outcomes(
                log("run,t,x " + a + "run,t,x " + rest).with("episode", "run").with("time", "t")))
        .isEqualTo("W");
    Path first = file("first.csv", "run,t,x " + a);
    for (Path second : List.of(first, file("second.csv", "run,t,x " + rest))) {
      assertThat(
              outcomes(
                  LogFile.of(first, second).state("x").with("episode", "run").with("time", "t")))
          .isEqualTo("W");
    }
  }

  @Test
  void aFailureMarkedByHandDoesNotBeginAnEpisode() {
    Transitions read = log("x 0 0.1 0.2 0.3 0.4").read().transitions();
    assertThat(outcomes(read.withFailuresAt(0), STAY)).isEqualTo("L");
  }

  @Test
  void mergedChannelsAreSoundUntilOneMissesAReading() {
    IntFunction<String> run =
        label ->
            IntStream.range(0, 8)
                .mapToObj(
                    k ->
                        (label == 1 && k == 3 ? "" : label + "," + 10 * k + ",0, ")
                            + (label + "," + (10 * k + 1) + ",,1"))
                .collect(Collectors.joining(" "));
    assertThat(
            outcomes(
                log("run,t,x,u " + run.apply(0) + " " + run.apply(1))
                    .input("u")
                    .with("episode", "run")
                    .with("time", "t")
                    .with("resample", "20")))
        .isEqualTo("WL");
  }

  @Test
  void aRunThatIsDoneBetweenTicksMayReachATargetButDoesNotLast() {
    Transitions read =
        log("t,x,end 0,0,0 5,0,0 10,0,0 15,0.9,1")
            .with("time", "t")
            .with("done", "end")
            .with("resample", "10")
            .read()
            .transitions();
    assertThat(outcomes(read, STAY)).isEqualTo("L");
    assertThat(
            outcomes(
                read,
                ReachProblem.firstHitting(2, Regions.cube(1, -1, 1), Regions.cube(1, 0.8, 1))))
        .isEqualTo("W");
  }

  @Test
  void resamplingNeitherSkipsNorOutlastsAFailure() {
    String header = "run,t,x,end,lost ";
    String rest = "a,1,0,0,0 a,2,0,0,0 a,3,0,0,0 a,4,0,1,0 ";
    UnaryOperator<LogFile> resampled =
        log ->
            log.with("time", "t").with("done", "end").with("failed", "lost").with("resample", "1");
    assertThat(outcomes(resampled.apply(log(header + "a,0,0,0,0 " + rest + "a,0,,0,0 " + rest))))
        .isEqualTo("W?");
    assertThat(outcomes(resampled.apply(log(header + "a,0,0,0,0 a,1,0,0,0 a,1.5,0,1,1"))))
        .isEqualTo("L");
    LogFile lagged =
        resampled.apply(log(header + "a,0,0,0,1 " + rest)).with("episode", "run").with("lags", "1");
    assertThat(outcomes(lagged.read().transitions(), STAY_LAGGED)).isEqualTo("?");
  }

  @Test
  void aFewUnknownStartsLeaveRoomForACertificate() {
    RandomGenerator random = new SplittableRandom(3);
    LogFile log =
        runs(
            800,
            run ->
                IntStream.range(0, 3)
                    .mapToObj(
                        k -> run + "," + (k == 0 && run % 25 == 0 ? "" : random.nextDouble(-1, 1)))
                    .collect(Collectors.joining(" ")));
    assertThat(certify(log.read().transitions(), STAY).isEmpty()).isFalse();
  }

  @Test
  void refusalsGiveTheReasonAndARemedy() {
    Transitions pieces = runs(100, run -> "a,0 a,0.1 a,0.2 a,").read().transitions();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> certify(pieces, STAY))
        .withMessageContainingAll("the logs have 1;", "log.csv: line 2", "its own label");
    Transitions thinned =
        log("x,y 0,1 1,2 2,3").with("next", "[y]").with("stride", "2").read().transitions();
    assertThatIllegalArgumentException()
        .isThrownBy(() -> certify(thinned, STAY))
        .withMessageContaining("leave out 'stride'");
  }
}
