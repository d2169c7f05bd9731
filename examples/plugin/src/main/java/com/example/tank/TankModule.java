package com.example.tank;

import org.kreach.experiments.KreachModule;

/** Gives the plug-in's types their names in experiment files. */
public final class TankModule extends KreachModule {
  @Override
  protected void configure() {
    system("tank", Tank.class);
    kernel("rational-quadratic", RationalQuadratic.class);
    regressor("splines", Splines.class);
  }
}
