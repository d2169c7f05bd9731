package org.kreach.experiments.types;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.kreach.control.AllowedInputs;
import org.kreach.control.Goal;
import org.kreach.control.MaximalPolicy;
import org.kreach.control.References;
import org.kreach.core.Policies;
import org.kreach.core.Policy;
import org.kreach.core.internal.formula.Expression;
import org.kreach.core.internal.text.Require;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.io.internal.formats.Node;

/** The built-in policies. */
public final class PolicyTypes {
  private PolicyTypes() {}

  /** The closed loop that the samples show, whose inputs are left out of the fit. */
  public static final Goal RECORDED = new Goal.Given(Policies.none());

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

  @Doc("whatever drove the data; the inputs are left out of the fit")
  record Recorded() implements Spec<Goal> {
    @Override
    public Goal create(Context context) {
      return RECORDED;
    }
  }

  /** A controller from the system itself. */
  @Doc("affine feedback around trajectories from the starts, planned on a linear Gaussian system")
  public record ChanceAffine(@Doc("of the inputs") double[] lower, double[] upper)
      implements Spec<Goal> {
    @Override
    public Goal create(Context context) {
      double[] least = context.vector("lower", lower);
      double[] most = context.vector("upper", upper);
      Setting.Task task = Setting.of(context).task();
      Require.that(task != null, "chance-affine needs the sections problem and evaluate");
      Evaluation evaluation = Objects.requireNonNull(task).evaluation();
      Require.that(
          evaluation.worstIn() == null,
          "chance-affine plans for given starts, and not for the worst of a set");
      Require.that(
          task.system() != null,
          "chance-affine plans on a system, and there is none; to plan on samples, use maximal");
      return new Goal.Given(
          References.chanceAffinePolicy(
              Objects.requireNonNull(task.system()),
              task.problem(),
              least,
              most,
              evaluation.starts()));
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
      implements Spec<Goal> {
    @Override
    public Goal.Maximal create(Context context) {
      Require.that(context.dimension() > 0, "there are no inputs to maximise over");
      return new Goal.Maximal(
          inputs == null ? AllowedInputs.sampled() : inputs.create(context).allowed());
    }
  }

  @Doc("the least expected cost that still has a probability; it is saved as policy.kreach")
  record Cheapest(
      @Doc("of one step: a formula over the states' and inputs' names, at least 0")
          Node.Scalar cost,
      @Doc("from every start") double probability,
      @Doc("as for maximal") @Nullable Spec<Inputs> inputs,
      @Doc("a name for the step, which the cost may then use") @Nullable String clock)
      implements Spec<Goal> {
    @Override
    public Goal create(Context context) {
      Setting setting = Setting.of(context);
      List<String> variables = new ArrayList<>(Expression.variables(setting.stateNames(), "x"));
      variables.addAll(Expression.variables(setting.inputNames(), "u"));
      if (clock != null) {
        Require.that(
            Expression.isName(clock) && !variables.contains(clock),
            "clock: '%s' must be a name, and no state's or input's",
            clock);
        Setting.Task task = setting.task();
        Require.that(
            task == null || task.problem().hasDeadline(),
            "a cost that depends on the step needs a deadline, since no plan covers every step");
        variables.add(clock);
      }
      ToDoubleFunction<double[]> formula =
          cost.place()
              .blame(() -> Expression.compile(String.valueOf(cost.text()), variables, Map.of()));
      return new Goal.Cheapest(
          new Maximal(inputs).create(context).inputs(),
          (step, state, input) -> {
            double[] values = Arrays.copyOf(state, state.length + input.length + 1);
            System.arraycopy(input, 0, values, state.length, input.length);
            values[values.length - 1] = step;
            return formula.applyAsDouble(values);
          },
          probability);
    }
  }
}
