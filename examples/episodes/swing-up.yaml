# Learns from nothing to swing a pole up, through a program that can only be reset and stepped.
# Run it with --allow-commands.
title: Cart-pole swing-up, learnt by doing
seed: 1
system:
  type: process
  protocol: episodes
  command: [python3, cart_pole.py]
  states: [position, speed, angle, rate]
  inputs: [force]
  period: {angle: 6.283185307179586}
samples: {count: 900, explore: task}
problem:
  type: terminal-hitting
  horizon: 30
  safe: {type: box, bounds: {position: [-2.2, 2.2]}}
  target: {type: box, lower: [-1, -1, -0.2, -1], upper: [1, 1, 0.2, 1]}
policy: {type: maximal, inputs: {type: box, lower: -12, upper: 12}}
evaluate: resets
validate: {runs: 1000, threshold: 0.9}
