# Spacecraft docking, learnt from 1,024 samples spread over a region far larger than the target.
# The problem is that of SReachTools' examples/cwhSReachPoint.m.
version: 1
title: Spacecraft docking
seed: 1
system: {type: cwh}          # state x, y, vx, vy in m and m/s; input two forces in N
samples:
  count: 1024
  states: {type: uniform, lower: [-1.5, -2, -0.03, -0.03], upper: [1.5, 0, 0.03, 0.03]}
  inputs: {type: uniform, lower: -0.1, upper: 0.1}
problem:
  type: terminal-hitting
  horizon: 5
  safe:                      # the line-of-sight cone |x| <= -y, and speed limits
    type: intersection
    of:
      - {type: polytope, a: [[1, 1, 0, 0], [-1, 1, 0, 0]], b: [0, 0]}
      - {type: box, lower: [null, -2, -0.5, -0.5], upper: [null, null, 0.5, 0.5]}
  target: {type: box, lower: [-0.1, -0.1, -0.01, -0.01], upper: [0.1, 0, 0.01, 0.01]}
policy: {type: maximal, inputs: {type: grid, lower: -0.1, upper: 0.1, points: 7}}
evaluate: {type: points, points: [[-0.75, -0.75, 0, 0]]}
validate: {runs: 10000, threshold: 0.98}
reference: {type: chance-constrained}
