package org.kreach.benchmarks;

import static org.bytedeco.openblas.global.openblas_nolapack.CblasLower;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasNoTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasRowMajor;
import static org.bytedeco.openblas.global.openblas_nolapack.CblasTrans;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dgemm;
import static org.bytedeco.openblas.global.openblas_nolapack.cblas_dsyrk;

import org.bytedeco.javacpp.DoublePointer;
import org.kreach.control.Reachability;
import org.kreach.control.Starts;
import org.kreach.core.Policies;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.DirectEstimator;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Kernels;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The paper's 10,000-dimensional run, beside the two matrix products that it cannot avoid. */
@State(Scope.Benchmark)
public class LongChain {
  private static final int D = 10_000;
  private static final int M = 1024;

  private final Transitions samples =
      Sampler.of(
              Systems.integratorChain(D, 0.25, Distributions.gaussianOfVariance(D, 0.01)),
              Distributions.gaussianOfVariance(D, 0.0625),
              Policies.constant(0))
          .transitions(M, 1);
  private final DoublePointer states = new DoublePointer(Matrix.of(samples.states()).data);
  private final DoublePointer next = new DoublePointer(Matrix.of(samples.next()).data);
  private final DoublePointer out = new DoublePointer((long) M * M);

  @Benchmark
  public double[] solve() {
    Embedding embedding =
        new DirectEstimator().withKernel(Kernels.gaussian(0.1)).withRegularization(1).fit(samples);
    return Reachability.of(embedding, ReachProblem.safety(3, Regions.cube(D, -2, 2)))
        .evaluate(Policies.constant(0), Starts.at(new double[D]))
        .probabilities();
  }

  /** On OpenBLAS's own threads, with everything already off-heap. */
  @Benchmark
  public double products() {
    cblas_dsyrk(CblasRowMajor, CblasLower, CblasNoTrans, M, D, 1, states, D, 0, out, M);
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasTrans, M, M, D, 1, next, D, states, D, 0, out, M);
    return out.get(0);
  }
}
