package org.kreach.experiments.types;

import org.jspecify.annotations.Nullable;
import org.kreach.core.Distribution;
import org.kreach.core.StochasticSystem;
import org.kreach.core.internal.linear.Matrix;
import org.kreach.core.internal.text.Require;
import org.kreach.dynamics.Systems;
import org.kreach.dynamics.VectorFields;
import org.kreach.experiments.Context;
import org.kreach.experiments.Default;
import org.kreach.experiments.Doc;
import org.kreach.experiments.Spec;

/** The built-in systems. */
final class SystemTypes {
  static final String NOISE = "added to the state after each step";

  private SystemTypes() {}

  static Distribution noise(Spec<Distribution> noise, Context context, int dimension) {
    return noise.create(context.withDimension(dimension));
  }

  @Doc("x1' = x2, ..., xn' = u, sampled exactly")
  record IntegratorChain(
      @Default("2") int dimension,
      @Default("0.25") double samplingTime,
      @Doc(NOISE) @Default("{type: gaussian, variance: 0.01}") Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    IntegratorChain {
      Require.that(
          dimension >= 1 && dimension <= 1_000_000,
          "dimension must be between 1 and 1000000, not %d",
          dimension);
    }

    @Override
    public StochasticSystem create(Context context) {
      return Systems.integratorChain(
          dimension, samplingTime, SystemTypes.noise(noise, context, dimension));
    }
  }

  @Doc("planar relative orbital motion; state x, y, vx, vy; input two forces")
  record Cwh(
      @Default("20") double samplingTime,
      @Default("300") double mass,
      @Doc("rad/s; left out, that of an orbit of radius 7,228.1 km") @Nullable Double orbitalRate,
      @Doc(NOISE) @Default("{type: gaussian, variance: [1e-4, 1e-4, 5e-8, 5e-8]}")
          Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.cwh(
          2,
          samplingTime,
          mass,
          orbitalRate == null ? Systems.CWH_ORBITAL_RATE : orbitalRate,
          SystemTypes.noise(noise, context, 4));
    }
  }

  @Doc("relative orbital motion; state x, y, z, vx, vy, vz; input three forces")
  record SpatialCwh(
      @Default("20") double samplingTime,
      @Default("300") double mass,
      @Doc("rad/s; left out, that of an orbit of radius 7,228.1 km") @Nullable Double orbitalRate,
      @Doc(NOISE) @Default("{type: gaussian, variance: [1e-4, 1e-4, 1e-4, 5e-8, 5e-8, 5e-8]}")
          Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.cwh(
          3,
          samplingTime,
          mass,
          orbitalRate == null ? Systems.CWH_ORBITAL_RATE : orbitalRate,
          SystemTypes.noise(noise, context, 6));
    }
  }

  @Doc("next = a x + b u + offset + noise")
  record Linear(
      double[][] a,
      @Doc("left out, there is no input") double @Nullable [][] b,
      @Default("0") double[] offset,
      @Doc(NOISE) Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      int n = a.length;
      double[][] inputs =
          b == null ? new double[n][0] : b.length == 1 && n > 1 ? Matrix.column(b[0]).toArray() : b;
      return Systems.linear(
          a,
          inputs,
          context.withDimension(n).vector("offset", offset),
          SystemTypes.noise(noise, context, n));
    }
  }

  @Doc("m p'' = force; state positions, then velocities")
  record PointMass(
      @Doc("1, 2 or 3") @Default("2") int axes,
      @Default("0.1") double samplingTime,
      @Default("1") double mass,
      @Doc(NOISE) Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.pointMass(
          axes,
          samplingTime,
          mass,
          SystemTypes.noise(noise, context, 2 * Math.max(1, Math.min(3, axes))));
    }
  }

  @Doc("state x, y, heading; input speed, turn rate")
  record Unicycle(@Default("0.1") double samplingTime, @Doc(NOISE) Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.continuous(
          3, 2, VectorFields.unicycle(), samplingTime, SystemTypes.noise(noise, context, 3));
    }
  }

  @Doc("state angle from hanging, rate; input torque")
  record Pendulum(
      @Default("0.1") double samplingTime,
      @Default("1") double mass,
      @Default("1") double length,
      @Doc("torque per rad/s") @Default("0") double damping,
      @Doc(NOISE) Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.continuous(
          2,
          1,
          VectorFields.pendulum(mass, length, damping),
          samplingTime,
          SystemTypes.noise(noise, context, 2));
    }
  }

  @Doc("x'' = mu (1 - x^2) x' - x + u")
  record VanDerPol(
      @Default("0.1") double samplingTime,
      @Default("1") double mu,
      @Doc(NOISE) Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.continuous(
          2, 1, VectorFields.vanDerPol(mu), samplingTime, SystemTypes.noise(noise, context, 2));
    }
  }

  @Doc("x'' = -x + epsilon sin(angle), angle'' = u; state x, x', angle, angle'")
  record Tora(
      @Default("0.1") double samplingTime,
      @Default("0.1") double epsilon,
      @Doc(NOISE) Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.continuous(
          4, 1, VectorFields.tora(epsilon), samplingTime, SystemTypes.noise(noise, context, 4));
    }
  }

  @Doc("state x, height, tilt, then their rates; input two rotor thrusts")
  record PlanarQuadrotor(
      @Default("0.05") double samplingTime,
      @Default("0.5") double mass,
      @Default("0.004") double inertia,
      @Default("0.25") double arm,
      @Doc(NOISE) Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.continuous(
          6,
          2,
          VectorFields.planarQuadrotor(mass, inertia, arm),
          samplingTime,
          SystemTypes.noise(noise, context, 6));
    }
  }

  @Doc("state position, velocity, roll, pitch, yaw, body rates; input thrust and three torques")
  record Quadrotor(
      @Default("0.05") double samplingTime,
      @Default("1.4") double mass,
      @Default("[0.054, 0.054, 0.104]") double[] inertia,
      @Doc(NOISE) Spec<Distribution> noise)
      implements Spec<StochasticSystem> {
    @Override
    public StochasticSystem create(Context context) {
      return Systems.continuous(
          12,
          4,
          VectorFields.quadrotor(mass, context.withDimension(3).vector("inertia", inertia)),
          samplingTime,
          SystemTypes.noise(noise, context, 12));
    }
  }
}
