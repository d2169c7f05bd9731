package org.kreach.simulators.internal.fmu;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a {@code modelDescription.xml} says.
 *
 * @param version 2 or 3
 * @param token the GUID or instantiation token
 * @param tool that exported it; empty if it does not say
 * @param variables by name, aliases included
 * @param states the continuous states, in the order of the FMU's state vector
 * @param statesFault why they could not be read, which co-simulation can do without
 * @param indicators the event indicators of FMI 3; FMI 2 gives only their {@code indicatorCount}
 */
record Description(
    int version,
    String token,
    String tool,
    Map<InterfaceType, Offer> offers,
    double startTime,
    @Nullable Double tolerance,
    Map<String, Variable> variables,
    List<Variable> states,
    @Nullable String statesFault,
    List<Variable> indicators,
    int indicatorCount) {
  /**
   * One mode's binary.
   *
   * @param onlyOnce whether a process may hold only one instance of it
   * @param fixedStep of its own solver; 0 if it states none
   */
  record Offer(String identifier, boolean onlyOnce, boolean needsTool, double fixedStep) {}
}
