package org.kreach.control;

/** What a question may have, alone or with any other. */
enum Feature {
  MEMORY,
  PERIOD,
  MODE,
  FAILURES,
  CLOCK,
  CYCLE,
  FORMULA,
  NO_DEADLINE,
  COST,
  HISTORY,
  SAVED_POLICY,
  LEARNT_FEATURES,
  RARE
}
