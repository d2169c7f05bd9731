package com.example.thermostat;

import java.util.random.RandomGenerator;
import org.kreach.control.Reachability;
import org.kreach.control.Solution;
import org.kreach.control.Starts;
import org.kreach.control.Validation;
import org.kreach.core.Distribution;
import org.kreach.core.ReachProblem;
import org.kreach.core.Regions;
import org.kreach.core.StochasticSystem;
import org.kreach.core.Transitions;
import org.kreach.dynamics.Distributions;
import org.kreach.dynamics.Sampler;
import org.kreach.embedding.ResidualEstimator;

/** Learns to keep a draughty room between 19 and 21 degrees, and checks the policy on the room. */
public final class Thermostat implements StochasticSystem {
  static final ReachProblem COMFORT = ReachProblem.safety(12, Regions.cube(1, 19, 21));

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
    double draught = 0.3 * random.nextExponential();
    return new double[] {state[0] + 0.05 * (10 - state[0]) + 1.5 * input[0] - draught};
  }

  Solution learn(Starts starts) {
    Distribution states = Distributions.uniform(new double[] {18}, new double[] {22});
    Distribution inputs = Distributions.uniform(new double[] {0}, new double[] {1});
    Transitions samples = Sampler.of(this, states, inputs).transitions(5000, 1);
    return Reachability.of(new ResidualEstimator().fit(samples), COMFORT).maximize(starts);
  }

  public static void main(String[] arguments) {
    Thermostat room = new Thermostat();
    Starts start = Starts.at(19.2);
    Solution solution = room.learn(start);
    Validation check = Validation.run(room, COMFORT, solution.policy(), start, 10_000, 1);
    System.out.printf(
        "estimated %.3f, simulated %.3f%n", solution.probabilities()[0], check.frequencies()[0]);
  }
}
