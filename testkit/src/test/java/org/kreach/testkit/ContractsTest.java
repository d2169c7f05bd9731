package org.kreach.testkit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Random;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.kreach.core.StochasticSystem;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Systems;
import org.kreach.embedding.Kernel;
import org.kreach.embedding.Kernels;

class ContractsTest {
  @Nested
  class BuiltInKernels extends KernelContract {
    @Override
    protected Kernel kernel() {
      return Kernels.sum(
          Kernels.product(Kernels.matern32(1), Kernels.polynomial(2, 1)),
          Kernels.matern52(0.5),
          Kernels.laplacian(1),
          Kernels.gaussian(1, 2, 3));
    }
  }

  @Nested
  class BuiltInSystem extends SystemContract {
    @Override
    protected StochasticSystem system() {
      return Systems.cwh();
    }
  }

  private static KernelContract of(Kernel kernel) {
    return new KernelContract() {
      @Override
      protected Kernel kernel() {
        return kernel;
      }
    };
  }

  @Test
  void faultyKernelsAreCaught() {
    assertThatThrownBy(of((a, b) -> Math.abs(a[0] - b[0]))::isPositiveSemiDefinite)
        .hasMessageContaining("eigenvalue");
    assertThatThrownBy(of((a, b) -> a[0])::isFiniteAndSymmetric).hasMessageContaining("differs");
    assertThatThrownBy(of((a, b) -> a[0]++)::leavesItsArgumentsAlone)
        .hasMessageContaining("changed");
  }

  @Test
  void aSystemWithItsOwnRandomnessIsCaught() {
    Random own = new Random(1);
    SystemContract contract =
        new SystemContract() {
          @Override
          protected StochasticSystem system() {
            return Systems.continuous(
                1,
                0,
                (x, u) -> new double[] {1 + 1e-12 * own.nextDouble()},
                1,
                Distributions.zero(1));
          }
        };
    assertThatThrownBy(contract::takesAllItsRandomnessFromTheGeneratorOnAnyThread)
        .hasMessageContaining("two next states");
  }
}
