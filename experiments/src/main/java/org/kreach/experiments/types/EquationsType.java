package org.kreach.experiments.types;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.formula.Expression;
import org.kreach.core.internal.text.Require;
import org.kreach.core.internal.text.Suggestions;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;
import org.kreach.io.internal.files.BadInput;
import org.kreach.io.internal.formats.Node;
import org.kreach.simulators.internal.systems.ClockedSystem;
import org.kreach.simulators.internal.systems.NamedSystem;

/** A system written as formulas. */
@Doc("formulas over named states, inputs, parameters and disturbances; give next or derivatives")
record EquationsType(
    List<String> states,
    @Default("[]") List<String> inputs,
    @Doc("a name by which formulas may use the step") @Nullable String clock,
    @Default("{}") Map<String, Double> parameters,
    @Doc("named random numbers for the formulas, drawn once per step") @Default("{}")
        Map<String, Spec<Distribution>> disturbances,
    @Doc("each state's next value") @Nullable Map<String, Node.Scalar> next,
    @Doc("each state's rate of change") @Nullable Map<String, Node.Scalar> derivatives,
    @Doc("with derivatives") @Nullable Double samplingTime,
    @Doc(SystemTypes.NOISE) @Default("none") Spec<Distribution> noise)
    implements Spec<StochasticSystem> {
  @Override
  public StochasticSystem create(Context context) {
    Require.that(!states.isEmpty(), "states must name at least one");
    Require.that(
        (next == null) != (derivatives == null), "give exactly one of next and derivatives");
    Require.that(
        (derivatives == null) == (samplingTime == null),
        "derivatives and sampling-time go together");
    Map<String, Node.Scalar> formulas = next != null ? next : Objects.requireNonNull(derivatives);
    List<String> given = Stream.concat(inputs.stream(), Stream.ofNullable(clock)).toList();
    List<String> variables =
        Stream.of(states, given, disturbances.keySet()).flatMap(Collection::stream).toList();
    Set<String> seen = new HashSet<>();
    Stream.concat(variables.stream(), parameters.keySet().stream())
        .forEach(
            name -> {
              Require.that(
                  Expression.isName(name),
                  "'%s' cannot be a name: use letters, digits and _",
                  name);
              Require.that(seen.add(name), "the name '%s' is used twice", name);
            });
    List<String> problems = new ArrayList<>();
    Map<String, ToDoubleFunction<double[]>> compiled = new HashMap<>();
    formulas.forEach(
        (state, formula) -> {
          try {
            Require.that(
                states.contains(state), "not a state; %s", Suggestions.forName(state, states));
            compiled.put(
                state, Expression.compile(String.valueOf(formula.text()), variables, parameters));
          } catch (IllegalArgumentException e) {
            problems.add(formula.place().say(String.valueOf(e.getMessage())));
          }
        });
    if (!problems.isEmpty()) {
      throw new BadInput(problems);
    }
    states.forEach(
        state -> Require.that(compiled.containsKey(state), "the state '%s' has no formula", state));
    List<Distribution> random =
        disturbances.values().stream().map(spec -> spec.create(context.withDimension(1))).toList();
    NamedSystem system =
        Equations.of(
            states,
            given,
            states.stream().map(state -> Objects.requireNonNull(compiled.get(state))).toList(),
            samplingTime,
            random,
            SystemTypes.noise(noise, context, states.size()));
    return clock == null ? system : new ClockedSystem(system);
  }
}
