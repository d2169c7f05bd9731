package org.kreach.control.internal.solve;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.spi.BatchFunction;

/** Takes the values at a step to their expectations, one for each rule. */
public interface Operator {
  /** The continuations are the rules' expected values from that step on. */
  List<Expectation> expect(List<StepRule> rules, int step, List<BatchFunction> continuations);

  /** One that applies the sets exactly, to each successor. */
  static Operator of(Function<StateFunction, Expectation> each) {
    return (rules, step, continuations) ->
        IntStream.range(0, rules.size())
            .mapToObj(r -> each.apply(rules.get(r).value(step, continuations.get(r))))
            .toList();
  }
}
