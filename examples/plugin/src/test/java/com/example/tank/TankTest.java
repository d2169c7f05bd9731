package com.example.tank;

import org.kreach.core.StochasticSystem;
import org.kreach.testkit.SystemContract;

class TankTest extends SystemContract {
  @Override
  protected StochasticSystem system() {
    return new Tank(0.3, 0.03);
  }
}
