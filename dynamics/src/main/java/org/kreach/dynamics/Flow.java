package org.kreach.dynamics;

import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.ode.ODEState;
import org.hipparchus.ode.OrdinaryDifferentialEquation;
import org.hipparchus.ode.nonstiff.DormandPrince54Integrator;
import org.kreach.core.internal.diagnostics.Divergence;
import org.kreach.core.internal.text.Text;

/** Integrates a differential equation over one sampling time. */
final class Flow {
  private Flow() {}

  static double[] advance(Systems.VectorField field, double[] state, double[] input, double time) {
    OrdinaryDifferentialEquation equation =
        new OrdinaryDifferentialEquation() {
          @Override
          public int getDimension() {
            return state.length;
          }

          @Override
          public double[] computeDerivatives(double t, double[] x) {
            return field.derivative(x, input);
          }
        };
    try {
      return integrate(equation, state, time, 1e-9, 5_000);
    } catch (MathRuntimeException strict) {
      // Sliding along a discontinuity, as under dry friction, defeats a tight error control.
      try {
        return integrate(equation, state, time, 1e-4, 1_000_000);
      } catch (MathRuntimeException e) {
        throw new Divergence(
            Text.format(
                "the equations cannot be integrated from %s under input %s (%s); they may blow up"
                    + " or be undefined there",
                Text.vector(state), Text.vector(input), e.getMessage()),
            e);
      }
    }
  }

  private static double[] integrate(
      OrdinaryDifferentialEquation equation,
      double[] state,
      double time,
      double tolerance,
      int evaluations) {
    var integrator = new DormandPrince54Integrator(time * 1e-12, time, tolerance / 100, tolerance);
    integrator.setMaxEvaluations(evaluations);
    return integrator.integrate(equation, new ODEState(0, state), time).getPrimaryState();
  }
}
