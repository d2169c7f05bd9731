package com.example.tank;

import org.kreach.embedding.Kernel;
import org.kreach.testkit.KernelContract;

class RationalQuadraticTest extends KernelContract {
  @Override
  protected Kernel kernel() {
    return new RationalQuadratic(2);
  }
}
