package org.kreach.benchmarks;

import org.kreach.core.Transitions;
import org.kreach.core.internal.linear.Vectors;

/** A PD or PID controller on a log's first-order plant, with little dither unless more is asked. */
final class PidLoop {
  private final SeededLog log;

  /** The share of an innovation that the next input takes back. */
  private double loopGain;

  /** The derivative gain, as a share of its sum with the proportional one. */
  private double zero;

  /** This and the limit are in units of the controller's answer to a usual innovation. */
  private double dither;

  private double limit = Double.POSITIVE_INFINITY;
  private double resetRate;
  private boolean relay;

  private PidLoop(SeededLog log) {
    this.log = log;
    loopGain = log.scale(0.1, 0.8);
    zero = log.between(0.2, 0.95);
    dither = log.scale(0.08, 1);
  }

  static PidLoop draw(SeededLog log) {
    return new PidLoop(log);
  }

  PidLoop withIntegral() {
    resetRate = log.scale(0.03, 0.4);
    return this;
  }

  PidLoop cancellingThePole() {
    zero = log.pole;
    return this;
  }

  PidLoop saturating() {
    limit = log.between(0.7, 2.5);
    return this;
  }

  PidLoop throughARelay() {
    relay = true;
    return this;
  }

  PidLoop weak() {
    loopGain = log.between(0.02, 0.1);
    return this;
  }

  PidLoop withMuchDither() {
    dither = log.between(3, 6);
    return this;
  }

  Transitions close() {
    double gain = loopGain / SeededLog.GAIN;
    double unit = gain * log.noise;
    double[] before = {0};
    double[] sum = {0};
    return log.loop(
        (k, x) -> {
          sum[0] += resetRate * x;
          double u = -gain * ((1 - zero) * (x + sum[0]) + zero * (x - before[0]));
          before[0] = x;
          double demand = u / unit + dither * log.gaussian();
          return unit * (relay ? Math.signum(demand) : Vectors.clamp(demand, -limit, limit));
        });
  }
}
