# ARCH-COMP's Van der Pol oscillator: reach a small target, however long that takes.
version: 1
title: Van der Pol with no deadline
seed: 1
system:
  type: equations
  states: [x1, x2]
  inputs: [u]
  next: {x1: x1 + 0.1*x2, x2: x2 + 0.1*((1 - x1^2)*x2 - x1) + u}
  noise: {type: gaussian, variance: 0.2}
samples:
  count: 4000
  states: {type: uniform, lower: -5.5, upper: 5.5}
  inputs: {type: uniform, lower: -1, upper: 1}
problem:
  type: first-hitting
  horizon: .inf
  safe: {type: box, lower: -5, upper: 5}
  target: {type: box, lower: [-1.2, -2.9], upper: [-0.9, -2]}
policy: {type: maximal, inputs: {type: grid, lower: -1, upper: 1, points: 9}}
evaluate: [[2.05, 0.05], [-1, 1]]
validate: {runs: 10000, threshold: 0.88}
