package org.kreach.core.internal.logs;

import org.kreach.core.Transitions;
import org.kreach.core.internal.census.Census;
import org.kreach.core.internal.census.CensusAccess;

/** Lets other modules at the census of transitions, which is no part of the API. */
public final class Censuses {
  private Censuses() {}

  public static Census of(Transitions logs) {
    return CensusAccess.to(logs).reader().apply(logs);
  }

  public static Transitions attach(Transitions logs, Census census) {
    return CensusAccess.to(logs).writer().apply(logs, census);
  }
}
