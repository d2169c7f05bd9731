package org.kreach.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;

/** Warm times from JMH, with the tuned and the portable back end side by side. */
final class MicroTable {
  private static final String[][] ROWS = {
    {"kernelSums", "Kernel sums, 10,201 x 1,024"},
    {"gramMatrix", "Gram matrix, 1,024, one thread"},
    {"factorisation", "Cholesky factorisation, 1,024"},
    {"directRecursion", "Direct fit and recursion, 3 steps, 101 x 101"},
    {"directMaximisation", "Direct fit and maximisation, 5 steps, 21 inputs"},
    {"residualRecursion", "Residual recursion, 3 steps, 101 x 101"},
    {"rollouts", "16,384 rollouts of 3 steps"},
    {"decision", "One docking decision, 49 inputs"}
  };

  private MicroTable() {}

  static void print() throws RunnerException {
    Tables.head("Operation", "Tuned, ms", "Portable, ms", "Ratio");
    for (String[] row : ROWS) {
      double tuned = milliseconds("Operations." + row[0], "tuned");
      double portable = milliseconds("Operations." + row[0], "portable");
      Tables.row(row[1], tuned, portable, portable / tuned);
    }
    double solve = milliseconds("LongChain.solve", "tuned");
    double products = milliseconds("LongChain.products", "tuned");
    Tables.head("10,000-dimensional chain", "Whole solve, ms", "Bare products, ms", "Ratio");
    Tables.row("Direct estimator", solve, products, solve / products);
  }

  private static double milliseconds(String benchmark, String backend) throws RunnerException {
    return new Runner(
            new OptionsBuilder()
                .include(benchmark)
                .mode(Mode.AverageTime)
                .timeUnit(TimeUnit.MILLISECONDS)
                .forks(1)
                .warmupIterations(4)
                .warmupTime(TimeValue.seconds(1))
                .measurementIterations(5)
                .measurementTime(TimeValue.seconds(1))
                .jvmArgsAppend("-Dkreach.backend=" + backend)
                .shouldFailOnError(true)
                .output("benchmarks/target/jmh.log")
                .build())
        .runSingle()
        .getPrimaryResult()
        .getStatistics()
        .getPercentile(50);
  }
}
