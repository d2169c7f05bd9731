package org.kreach.control;

/**
 * Bootstrap intervals, each for one start. They are approximate: they reflect which samples were
 * drawn, and not a bias that every resample shares.
 */
public record Intervals(double confidence, double[] lower, double[] upper) {}
