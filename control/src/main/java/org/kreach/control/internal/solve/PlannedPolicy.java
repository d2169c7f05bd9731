package org.kreach.control.internal.solve;

import org.kreach.control.internal.question.Automaton;
import org.kreach.core.internal.carry.CarryingPolicy;

/** What the solvers can ask of a policy that a planner found. */
public interface PlannedPolicy extends CarryingPolicy {
  /** Nominal nanoseconds per decision. */
  double cost();

  /** Whether all that it remembers is this automaton's mode, which a recursion can follow. */
  boolean remembersOnly(Automaton automaton);
}
