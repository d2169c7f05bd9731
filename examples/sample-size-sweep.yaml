# How does the error fall with more samples? Run it with 'kreach sweep'.
version: 1
system: {type: integrator-chain}
samples:
  count: 256
  states: {type: uniform, lower: -1.1, upper: 1.1}
problem: {type: safety, horizon: 3, safe: {type: box, lower: -1, upper: 1}}
policy: {type: constant, input: [0]}
evaluate: {type: grid, lower: -1, upper: 1, points: 21}
reference: {type: dynamic-programming}
sweep:
  samples.count: [128, 256, 512, 1024]
  estimator.type: [residual, direct]
  seeds: [1, 2, 3]
