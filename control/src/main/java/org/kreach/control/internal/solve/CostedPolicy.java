package org.kreach.control.internal.solve;

import org.kreach.core.Policy;

/** A policy whose decisions are slow enough to count in a budget of rollouts. */
public interface CostedPolicy extends Policy {
  /** Nominal nanoseconds per decision. */
  double cost();
}
