package org.kreach.simulators.internal.fmu;

/**
 * JNA binds native methods several times faster than it calls a function by reflection, but to one
 * library only. So {@link Binary} loads a copy of this class for each.
 */
final class DirectCalls implements ExchangeCalls {
  @Override
  public native int setTime(long instance, double time);

  @Override
  public native int setContinuousStates(long instance, long states, long count);

  @Override
  public native int getContinuousStates(long instance, long states, long count);

  @Override
  public native int getNominalsOfContinuousStates(long instance, long nominals, long count);

  @Override
  public native int getDerivatives(long instance, long derivatives, long count);

  @Override
  public native int getEventIndicators(long instance, long indicators, long count);

  @Override
  public native int completedIntegratorStep(
      long instance, int noRollback, long enterEventMode, long terminate);

  @Override
  public native int enterEventMode(long instance);

  @Override
  public native int enterContinuousTimeMode(long instance);
}
