# Which inputs best steer a double integrator into a small square? The answer is saved as
# policy.kreach, for 'kreach act'.
version: 1
title: Steering a double integrator
seed: 1
system: {type: integrator-chain, dimension: 2, noise: {type: gaussian, std: 0.1}}
samples:
  count: 4096
  states: {type: uniform, lower: -1.1, upper: 1.1}
  inputs: {type: uniform, lower: -1, upper: 1}
problem:
  type: terminal-hitting
  horizon: 5
  safe: {type: box, lower: -1, upper: 1}
  target: {type: box, lower: -0.5, upper: 0.5}
policy: {type: maximal, inputs: {type: grid, lower: -1, upper: 1, points: 11}}
evaluate: {type: grid, lower: -1, upper: 1, points: 41}
validate: {runs: 1000}
# The edges are hopeless, so ask which starts are good: a set that succeeds at a rate of 0.95.
certify: {probability: 0.95, confidence: 0.99, starts: {type: uniform, lower: -1, upper: 1}, runs: 20000}
