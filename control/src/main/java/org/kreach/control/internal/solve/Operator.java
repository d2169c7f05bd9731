package org.kreach.control.internal.solve;

import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.kreach.control.internal.question.Automaton;
import org.kreach.embedding.Expectation;
import org.kreach.embedding.StateFunction;
import org.kreach.embedding.internal.spi.BatchFunction;

/** Takes the values at a step to their expectations from the step before. */
public interface Operator {
  /**
   * For each mode, an expectation for each rule.
   *
   * @param onward for each rule and mode, the value of going on from that step
   */
  List<List<Expectation>> expect(List<StepRule> rules, int step, List<List<BatchFunction>> onward);

  /** One that applies the sets exactly, to each successor. It is given the rule's place too. */
  static Operator of(BiFunction<StateFunction, Integer, Expectation> each) {
    return (rules, step, onward) ->
        IntStream.range(0, onward.get(0).size())
            .mapToObj(
                mode ->
                    IntStream.range(0, rules.size())
                        .mapToObj(
                            r ->
                                each.apply(
                                    rules.get(r).value(step, Automaton.mode(mode), onward.get(r)),
                                    r))
                        .toList())
            .toList();
  }
}
