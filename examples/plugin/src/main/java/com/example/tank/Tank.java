package com.example.tank;

import java.util.random.RandomGenerator;
import org.kreach.core.StochasticSystem;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

@Doc("a draining tank; state the level, input the inflow")
record Tank(
    @Doc("outflow at level 1") @Default("0.3") double drain, @Default("0.03") double noiseStd)
    implements Spec<StochasticSystem>, StochasticSystem {
  @Override
  public int stateDimension() {
    return 1;
  }

  @Override
  public int inputDimension() {
    return 1;
  }

  @Override
  public double[] step(double[] state, double[] input, RandomGenerator random) {
    double outflow = drain * Math.sqrt(Math.max(0, state[0]));
    return new double[] {state[0] + input[0] - outflow + noiseStd * random.nextGaussian()};
  }

  @Override
  public StochasticSystem create(Context context) {
    return this;
  }
}
