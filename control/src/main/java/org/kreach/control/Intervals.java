package org.kreach.control;

/**
 * Bootstrap intervals, each for one start. They are approximate: they reflect which samples were
 * drawn and which of several good models was chosen, and not a bias that all those share.
 */
public record Intervals(double confidence, double[] lower, double[] upper) {}
