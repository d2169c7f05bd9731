# Thorpe and Oishi's timing run. At this bandwidth no two points are connected, so the answer
# is flagged as unsupported.
version: 1
title: The paper's 10,000-dimensional chain
seed: 1
system:
  type: integrator-chain
  dimension: 10000
  sampling-time: 0.25
  noise: {type: gaussian, variance: 0.01}
samples:
  count: 1024
  states: {type: gaussian, mean: 0, std: 0.25}
problem:
  type: terminal-hitting
  horizon: 3
  safe: {type: box, lower: -1, upper: 1}
  target: {type: box, lower: -1, upper: 1}
policy: {type: constant, input: [0]}
estimator:                   # delete this section for the default, which is more accurate
  type: direct
  kernel: {type: gaussian, bandwidth: 0.1}
  regularization: 1
evaluate: {type: points, points: [[0]]}
