# A fixed feedback from a random start. The problem and the gain are those of SReachTools'
# examples/cwhSReachFwd.m, whose simulation gives 0.067.
version: 1
title: Rendezvous under a linear regulator
seed: 1
system: {type: cwh}
samples:
  count: 4096
  states: {type: uniform, lower: [-2, -3, -0.15, -0.15], upper: [2, 1, 0.15, 0.15]}
  inputs: {type: uniform, lower: -1, upper: 1}
problem:
  type: terminal-hitting
  horizon: 10
  safe:                      # the line-of-sight cone |x| <= -y, and speed limits
    type: intersection
    of:
      - {type: polytope, a: [[1, 1, 0, 0], [-1, 1, 0, 0]], b: [0, 0]}
      - {type: box, lower: [null, -10, -0.5, -0.5], upper: [null, null, 0.5, 0.5]}
  target: {type: box, lower: -0.05, upper: 0.05}
policy:
  type: linear
  gain:
    - [-0.07793261982, 0.006225495814, -6.829738177, -0.06803761524]
    - [-0.006225692222, -0.07707805815, 0.0657487749, -6.800705217]
evaluate:
  type: distribution
  distribution: {type: gaussian, mean: [0, -1, 0, 0], variance: 0.001}
validate: {runs: 100000}
