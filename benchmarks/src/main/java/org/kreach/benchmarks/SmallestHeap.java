package org.kreach.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import org.kreach.control.Reachability;
import org.kreach.control.Starts;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.ResidualEstimator;

/**
 * Finds the least heap in which a grid of starts is solved, by trying in processes of their own.
 */
public final class SmallestHeap {
  private SmallestHeap() {}

  static int megabytes(int side) throws IOException, InterruptedException {
    for (int heap = 8; heap <= 1024; heap += 8) {
      Process process =
          new ProcessBuilder(
                  Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                  "-Xmx" + heap + "m",
                  "-XX:+UseG1GC",
                  "-cp",
                  System.getProperty("java.class.path"),
                  SmallestHeap.class.getName(),
                  String.valueOf(side))
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      if (process.waitFor() == 0) {
        return heap;
      }
    }
    throw new IllegalStateException("the grid was not solved in 1 GB");
  }

  public static void main(String[] arguments) {
    int side = Integer.parseInt(arguments[0]);
    Transitions samples =
        Sampler.of(
                Systems.integratorChain(2, 0.25, Distributions.gaussianOfVariance(2, 0.01)),
                Operations.cube(2, 1.1),
                Policies.constant(0))
            .transitions(1024, 2);
    Starts starts =
        Starts.at(Points.grid(Vectors.filled(2, -1), Vectors.filled(2, 1), new int[] {side, side}));
    System.out.println(
        Vectors.mean(
            Reachability.of(
                    new ResidualEstimator().fit(samples),
                    ReachProblem.safety(3, Regions.cube(2, -1, 1)))
                .evaluate(Policies.constant(0), starts)
                .probabilities()));
  }
}
