package org.kreach.experiments.types;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.Reachability;
import org.kreach.control.References;
import org.kreach.control.Starts;
import org.kreach.core.Points;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.ReachProblem;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.formula.Expression;
import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.io.internal.formats.Node;

/** The built-in policies. */
public final class PolicyTypes {
  private PolicyTypes() {}

  /** Stands in the place of a policy, and tells the solver what to do instead of applying it. */
  public sealed interface Instruction extends Policy {
    @Override
    default double[] input(int step, double[] state) {
      throw new IllegalArgumentException(
          "a recorded or maximal policy cannot drive a simulation; give samples their own inputs or"
              + " policy");
    }
  }

  /**
   * Asks for the best policy; over the samples' inputs if there are no candidates.
   *
   * @param cost to be least at the probability; null if the probability is to be greatest
   */
  public record Maximize(
      @Nullable Inputs inputs,
      @Nullable ToDoubleBiFunction<double[], double[]> cost,
      double probability)
      implements Instruction {
    /** Null if they are to come from the samples. */
    public @Nullable Points candidates() {
      return inputs == null ? null : inputs.listed();
    }
  }

  @Doc("the same input at every step")
  record Constant(double[] input) implements Spec<Policy> {
    @Override
    public Policy create(Context context) {
      return Policies.constant(context.vector("input", input));
    }
  }

  record Saturation(@Default("-.inf") double[] lower, @Default(".inf") double[] upper) {}

  @Doc("u = gain x + offset, then clipped")
  record Linear(
      @Doc("one row per input") double[][] gain,
      @Default("0") double[] offset,
      @Nullable Saturation saturation)
      implements Spec<Policy> {
    @Override
    public Policy create(Context context) {
      Require.that(
          gain.length == context.dimension(),
          "gain has %d rows, but needs one per input, which is %d",
          gain.length,
          context.dimension());
      Require.size("each row of gain", gain[0].length, context.stateDimension());
      Policy linear = Policies.linear(gain, context.vector("offset", offset));
      return saturation == null
          ? linear
          : Policies.saturated(
              linear,
              context.vector("saturation.lower", saturation.lower),
              context.vector("saturation.upper", saturation.upper));
    }
  }

  @Doc("one input for each step")
  record Sequence(double[][] inputs) implements Spec<Policy> {
    @Override
    public Policy create(Context context) {
      return Policies.sequence(Setting.points(context, "inputs", inputs));
    }
  }

  /** Asks for the closed loop that the samples show. */
  @Doc("whatever drove the data; the inputs are left out of the fit")
  public record Recorded() implements Spec<Policy>, Instruction {
    @Override
    public Policy create(Context context) {
      return this;
    }
  }

  /** Asks for a controller from the system itself, which needs the problem and the starts too. */
  @Doc("affine feedback around trajectories from the starts, planned on a linear Gaussian system")
  public record ChanceAffine(@Doc("of the inputs") double[] lower, double[] upper)
      implements Spec<Policy>, Instruction {
    @Override
    public Policy create(Context context) {
      return new ChanceAffine(context.vector("lower", lower), context.vector("upper", upper));
    }

    public MaximalPolicy plan(
        @Nullable StochasticSystem system, ReachProblem problem, Starts starts) {
      Require.that(
          system != null,
          "chance-affine plans on a system, and there is none; to plan on samples, use maximal");
      return References.chanceAffinePolicy(
          Objects.requireNonNull(system), problem, lower, upper, starts);
    }
  }

  @Doc("a policy.kreach from an earlier run")
  record Saved(Path file) implements Spec<Policy> {
    @Override
    public Policy create(Context context) {
      MaximalPolicy policy = SavedPolicies.load(file, Setting.of(context).registry());
      Require.that(
          policy.stateNames().size() == context.stateDimension()
              && policy.inputNames().size() == context.dimension(),
          "the policy is for %d states and %d inputs, not %d and %d",
          policy.stateNames().size(),
          policy.inputNames().size(),
          context.stateDimension(),
          context.dimension());
      List<String> names = Setting.of(context).stateNames();
      Require.that(
          policy.stateNames().equals(names)
              || !Set.copyOf(policy.stateNames()).equals(Set.copyOf(names)),
          "the policy has its states in the order %s, not %s",
          policy.stateNames(),
          names);
      return policy;
    }
  }

  @Doc("the best policy over candidate inputs; it is saved as policy.kreach")
  record Maximal(
      @Doc("a box, or candidates; left out, a spread of the sampled inputs")
          @Nullable Spec<Inputs> inputs)
      implements Spec<Policy> {
    @Override
    public Maximize create(Context context) {
      Require.that(context.dimension() > 0, "there are no inputs to maximise over");
      Inputs allowed = inputs == null ? null : inputs.create(context);
      Require.that(
          allowed == null || allowed.points().count() <= Reachability.MAX_CANDIDATES,
          "there may be %d candidate inputs at most",
          Reachability.MAX_CANDIDATES);
      return new Maximize(allowed, null, 1);
    }
  }

  @Doc("the least expected cost that still has a probability; it is saved as policy.kreach")
  record Cheapest(
      @Doc("of one step: a formula over the states' and inputs' names, at least 0")
          Node.Scalar cost,
      @Doc("from every start") double probability,
      @Doc("as for maximal; a box stands for a grid on it") @Nullable Spec<Inputs> inputs)
      implements Spec<Policy> {
    @Override
    public Policy create(Context context) {
      Setting setting = Setting.of(context);
      List<String> variables =
          Stream.concat(
                  Expression.variables(setting.stateNames(), "x").stream(),
                  Expression.variables(setting.inputNames(), "u").stream())
              .toList();
      ToDoubleFunction<double[]> formula =
          cost.place()
              .blame(() -> Expression.compile(String.valueOf(cost.text()), variables, Map.of()));
      // A clock, which follows the states, is no variable of the formula.
      int states = setting.stateDimension();
      return new Maximize(
          new Maximal(inputs).create(context).inputs(),
          (state, input) ->
              formula.applyAsDouble(Vectors.concat(Arrays.copyOf(state, states), input)),
          Require.fraction("probability", probability));
    }
  }
}
