package org.kreach.dynamics;

import static java.lang.Math.cos;
import static java.lang.Math.sin;

import org.kreach.core.internal.linear.Vectors;
import org.kreach.core.internal.text.Require;

/** Textbook equations of motion in SI units, for {@link Systems#continuous}. */
public final class VectorFields {
  private static final double GRAVITY = 9.81;

  private VectorFields() {}

  /** State (x, y, heading), input (speed, turn rate). */
  public static Systems.VectorField unicycle() {
    return (x, u) -> new double[] {u[0] * cos(x[2]), u[0] * sin(x[2]), u[1]};
  }

  /** State (θ from hanging, θ'), input torque τ: m l² θ'' = τ - m g l sin θ - damping θ'. */
  public static Systems.VectorField pendulum(double mass, double length, double damping) {
    double inertia = Require.positive("mass", mass) * Require.positive("length", length) * length;
    Require.nonNegative("damping", damping);
    return (x, u) ->
        new double[] {x[1], (u[0] - damping * x[1]) / inertia - GRAVITY / length * sin(x[0])};
  }

  /** State (x, x'), one input: x'' = μ (1 - x²) x' - x + u. */
  public static Systems.VectorField vanDerPol(double mu) {
    Require.finite("mu", mu);
    return (x, u) -> new double[] {x[1], mu * (1 - x[0] * x[0]) * x[1] - x[0] + u[0]};
  }

  /** The oscillator with a rotating actuator, state (x, x', θ, θ'): x'' = -x + ε sin θ, θ'' = u. */
  public static Systems.VectorField tora(double epsilon) {
    Require.finite("epsilon", epsilon);
    return (x, u) -> new double[] {x[1], -x[0] + epsilon * sin(x[2]), x[3], u[0]};
  }

  /**
   * State (x, height, θ) and their rates, input the two rotors' thrusts: m x'' = -(u1 + u2) sin θ,
   * m h'' = (u1 + u2) cos θ - m g, I θ'' = arm (u1 - u2).
   */
  public static Systems.VectorField planarQuadrotor(double mass, double inertia, double arm) {
    Require.positive("mass", mass);
    Require.positive("inertia", inertia);
    Require.positive("arm", arm);
    return (x, u) -> {
      double push = (u[0] + u[1]) / mass;
      return new double[] {
        x[3],
        x[4],
        x[5],
        -push * sin(x[2]),
        push * cos(x[2]) - GRAVITY,
        arm * (u[0] - u[1]) / inertia
      };
    };
  }

  /**
   * A rigid body. State: position and velocity in the world frame (z up), roll, pitch and yaw
   * (Z-Y-X), and body rates. Input: thrust along the body's z axis, and three body torques.
   */
  public static Systems.VectorField quadrotor(double mass, double[] inertia) {
    Require.positive("mass", mass);
    Require.size("inertia", inertia.length, 3);
    double[] j = Vectors.of(3, i -> Require.positive("inertia", inertia[i]));
    return (x, u) -> {
      double roll = x[6];
      double pitch = x[7];
      double yaw = x[8];
      double push = u[0] / mass;
      double turn = x[10] * sin(roll) + x[11] * cos(roll);
      return new double[] {
        x[3],
        x[4],
        x[5],
        push * (cos(roll) * sin(pitch) * cos(yaw) + sin(roll) * sin(yaw)),
        push * (cos(roll) * sin(pitch) * sin(yaw) - sin(roll) * cos(yaw)),
        push * cos(roll) * cos(pitch) - GRAVITY,
        x[9] + turn * Math.tan(pitch),
        x[10] * cos(roll) - x[11] * sin(roll),
        turn / cos(pitch),
        (u[1] + (j[1] - j[2]) * x[10] * x[11]) / j[0],
        (u[2] + (j[2] - j[0]) * x[9] * x[11]) / j[1],
        (u[3] + (j[0] - j[1]) * x[9] * x[10]) / j[2]
      };
    };
  }
}
