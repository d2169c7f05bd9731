# Thorpe and Oishi's Figure 3(a).
version: 1
title: The paper's double integrator with beta noise
seed: 1
system:
  type: integrator-chain
  dimension: 2
  sampling-time: 0.25
  noise: {type: beta, alpha: 0.5, beta: 0.5}
samples:
  count: 1024
  states: {type: grid, lower: -1.1, upper: 1.1}
problem:
  type: terminal-hitting
  horizon: 1
  safe: {type: box, lower: -1, upper: 1}
  target: {type: box, lower: -1, upper: 1}
policy: {type: constant, input: [0]}
estimator:                   # delete this section for the default, which is more accurate
  type: direct
  kernel: {type: gaussian, bandwidth: 0.1}
  regularization: 1
evaluate: {type: grid, lower: -1, upper: 1, points: 101}
