# Fill a tank to the mark. Run it with --plugins and the jar built from this folder.
version: 1
title: Filling a tank
seed: 1
system: {type: tank, drain: 0.3}
samples:
  count: 500
  states: {type: uniform, lower: 0, upper: 1.5}
  inputs: {type: uniform, lower: 0, upper: 0.4}
problem:
  type: terminal-hitting
  horizon: 4
  safe: {type: box, lower: 0, upper: 1.4}
  target: {type: box, lower: 0.9, upper: 1.1}
policy: {type: maximal, inputs: {type: grid, lower: 0, upper: 0.4, points: 9}}
estimator: {type: residual, kernel: {type: rational-quadratic, alpha: 1}}
evaluate: {type: grid, lower: 0, upper: 1.4, points: 29}
reference: {type: dynamic-programming}
