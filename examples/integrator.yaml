# How likely is a drifting double integrator to stay in a square for three steps?
# 'kreach list' shows every key and type.
version: 1
title: Double integrator
seed: 1

# The simulator. kreach learns only from the samples that it draws from it.
system:
  type: integrator-chain
  dimension: 2
  sampling-time: 0.25
  noise: {type: gaussian, variance: 0.01}

# To learn from a log instead, delete system, policy and reference, and write:
#   samples: {file: log.csv, state: [position, velocity]}
samples:
  count: 1024
  states: {type: uniform, lower: -1.1, upper: 1.1}   # one number stands for every coordinate

problem:
  type: terminal-hitting                             # or first-hitting, or safety
  horizon: 3
  safe: {type: box, lower: -1, upper: 1}
  target: {type: box, lower: -1, upper: 1}

policy: {type: constant, input: [0]}

# The starts to answer for.
evaluate: {type: grid, lower: -1, upper: 1, points: 101}

# Evidence, all optional.
reference: {type: dynamic-programming}
# intervals: {confidence: 0.95}
# validate: {runs: 1000, threshold: 0.9}
