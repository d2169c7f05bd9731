package org.kreach.control;

/**
 * What a policy expects from one state at one step.
 *
 * @param probability of success from there on, on the embedding that the policy was found on
 * @param supported whether the samples cover the paths from there, and the embedding passed its
 *     self-check
 */
public record Explanation(double probability, boolean supported) {}
