package com.example.tank;

import org.kreach.embedding.Regressor;
import org.kreach.testkit.RegressorContract;

class SplinesTest extends RegressorContract {
  @Override
  protected Regressor regressor() {
    return new Splines(4);
  }
}
