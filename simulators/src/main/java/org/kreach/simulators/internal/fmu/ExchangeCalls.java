package org.kreach.simulators.internal.fmu;

/**
 * The calls of an integration, which have one form in FMI 2 and 3. Pointers are passed as
 * addresses.
 */
interface ExchangeCalls {
  int setTime(long instance, double time);

  int setContinuousStates(long instance, long states, long count);

  int getContinuousStates(long instance, long states, long count);

  int getNominalsOfContinuousStates(long instance, long nominals, long count);

  int getDerivatives(long instance, long derivatives, long count);

  int getEventIndicators(long instance, long indicators, long count);

  int completedIntegratorStep(long instance, int noRollback, long enterEventMode, long terminate);

  int enterEventMode(long instance);

  int enterContinuousTimeMode(long instance);
}
