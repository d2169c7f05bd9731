# The spacecraft of docking.yaml, docked on the least fuel that still succeeds 19 times in 20.
version: 1
title: Docking on the least fuel
seed: 1
system: {type: cwh}          # state x, y, vx, vy in m and m/s; input two forces in N
samples:
  count: 2048
  states: {type: uniform, lower: [-1.5, -2, -0.03, -0.03], upper: [1.5, 0, 0.03, 0.03]}
  inputs: {type: uniform, lower: -0.1, upper: 0.1}
problem:
  type: terminal-hitting
  horizon: 8
  safe:                      # the line-of-sight cone |x| <= -y, and speed limits
    type: intersection
    of:
      - {type: polytope, a: [[1, 1, 0, 0], [-1, 1, 0, 0]], b: [0, 0]}
      - {type: box, lower: [null, -2, -0.5, -0.5], upper: [null, null, 0.5, 0.5]}
  target: {type: box, lower: [-0.1, -0.1, -0.01, -0.01], upper: [0.1, 0, 0.01, 0.01]}
policy:
  type: cheapest
  cost: 20 * (abs(u1) + abs(u2))   # the impulse of one 20 s step, in N s
  probability: 0.95
  inputs: {type: box, lower: -0.1, upper: 0.1}
evaluate: {type: points, points: [[-0.75, -0.75, 0, 0]]}
validate: {runs: 10000, threshold: 0.92}
