package org.kreach.control.internal;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import org.kreach.core.AdditiveSystem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.parallel.Parallel;
import org.kreach.core.internal.random.Streams;
import org.kreach.embedding.Embedding;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.Atoms;
import org.kreach.embedding.internal.residual.ResidualModel;

/** The distribution of the next state, learnt or known, as the solvers need it. */
public interface Law {
  static Law of(Embedding embedding) {
    return embedding instanceof ResidualModel model ? new Residual(model) : new Embedded(embedding);
  }

  /** The operator, with about this many atoms per query where that can be chosen. */
  Expectation expect(StateFunction function, int atoms);

  Optional<StochasticSystem> simulator();

  /** The number of samples behind it. */
  int samples();

  /** Present if the next state is a centre plus noise that is the same everywhere. */
  default Optional<Shift> shift(int atoms) {
    return Optional.empty();
  }

  /** Nominal nanoseconds per draw. */
  default double drawCost() {
    return 200;
  }

  /**
   * Centres as a function of states and inputs, and the averages of a function over the noise
   * around centres.
   */
  record Shift(
      BinaryOperator<Matrix> centers, BiFunction<StateFunction, Matrix, double[]> averages) {}

  /** Any embedding. */
  record Embedded(Embedding embedding) implements Law {
    @Override
    public Expectation expect(StateFunction function, int atoms) {
      return embedding.expect(function);
    }

    @Override
    public Optional<StochasticSystem> simulator() {
      return embedding instanceof StochasticSystem system ? Optional.of(system) : Optional.empty();
    }

    @Override
    public int samples() {
      return embedding.samples().count();
    }
  }

  /** The residual embedding. */
  record Residual(ResidualModel model) implements Law {
    @Override
    public Expectation expect(StateFunction function, int atoms) {
      return model.expect(function, atoms);
    }

    @Override
    public Optional<StochasticSystem> simulator() {
      return Optional.of(model);
    }

    @Override
    public int samples() {
      return model.samples().count();
    }

    @Override
    public Optional<Shift> shift(int atoms) {
      return model.noise().isConstant()
          ? Optional.of(
              new Shift(
                  (x, u) -> model.center().at(x.beside(u)),
                  (function, centers) ->
                      model
                          .noise()
                          .atoms(atoms)
                          .averages(model.confines().before(function), centers)))
          : Optional.empty();
    }

    @Override
    public double drawCost() {
      return model.drawCost();
    }
  }

  /** The true system. */
  final class Known implements Law {
    private static final int DRAWS = 2048;

    private final StochasticSystem system;
    private final Map<Integer, Atoms> quadratures = new ConcurrentHashMap<>();

    public Known(StochasticSystem system) {
      this.system = system;
    }

    @Override
    public Expectation expect(StateFunction function, int atoms) {
      Shift shift = shift(atoms).orElse(null);
      if (shift != null) {
        return (states, inputs) ->
            shift.averages.apply(
                function, shift.centers.apply(Matrix.of(states), Matrix.of(inputs)));
      }
      return (states, inputs) -> {
        double[] means = new double[states.count()];
        // Every query sees the same random numbers, so that a maximum does not chase their noise.
        Parallel.forEach(
            means.length,
            i ->
                means[i] =
                    Vectors.mean(
                        function.values(
                            system.step(
                                Matrix.repeat(states.point(i), DRAWS),
                                Matrix.repeat(inputs.point(i), DRAWS),
                                Streams.of(0, "reference", 0)))));
        return means;
      };
    }

    @Override
    public Optional<StochasticSystem> simulator() {
      return Optional.of(system);
    }

    @Override
    public int samples() {
      return Integer.MAX_VALUE;
    }

    @Override
    public Optional<Shift> shift(int atoms) {
      if (!(system instanceof AdditiveSystem additive)) {
        return Optional.empty();
      }
      return Optional.of(
          new Shift(
              (x, u) ->
                  Matrix.generate(
                      "the drift", x.rows, x.cols, i -> additive.drift(x.point(i), u.point(i))),
              quadratures.computeIfAbsent(
                      atoms, count -> Atoms.uniform(Matrix.of(additive.noise().quadrature(count))))
                  ::averages));
    }
  }
}
