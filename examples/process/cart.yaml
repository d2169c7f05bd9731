# A simulator in Python. Run it with --allow-commands.
version: 1
title: Parking a cart
seed: 1
system:
  type: process
  command: [python3, simulator.py]
  states: [position, speed]
  inputs: [force]
samples:
  count: 2000
  states: {type: uniform, lower: -1.1, upper: 1.1}
  inputs: {type: uniform, lower: -1, upper: 1}
problem:
  type: first-hitting
  horizon: 8
  safe: {type: box, lower: -1, upper: 1}
  target: {type: box, lower: -0.15, upper: 0.15}
policy: {type: linear, gain: [[-1.5, -1.5]], saturation: {lower: -1, upper: 1}}
evaluate: {type: points, points: [[-0.8, 0], [0.5, 0.5]]}
validate: {runs: 5000}
