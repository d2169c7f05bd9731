# Fly a quadrotor with twelve states to a point two metres away and stop there, within three seconds.
# Thrust and torques may be anything in a box.
version: 1
title: Flying a quadrotor to a point
seed: 1
system:                      # position, velocity, roll, pitch, yaw, body rates
  type: quadrotor
  noise: {type: gaussian, std: [0.002, 0.002, 0.002, 0.02, 0.02, 0.02, 0.002, 0.002, 0.002, 0.03, 0.03, 0.03]}
samples:
  count: 4000
  states:
    type: uniform
    lower: [-1.6, -1.6, -0.1, -2, -2, -2, -0.6, -0.6, -0.6, -3, -3, -3]
    upper: [1.6, 1.6, 2.1, 2, 2, 2, 0.6, 0.6, 0.6, 3, 3, 3]
  inputs: {type: uniform, lower: [8, -0.6, -0.6, -0.3], upper: [20, 0.6, 0.6, 0.3]}
problem:
  type: terminal-hitting
  horizon: 60
  safe:
    type: box
    lower: [-1.5, -1.5, 0, null, null, null, -0.5, -0.5, -0.5, null, null, null]
    upper: [1.5, 1.5, 2, null, null, null, 0.5, 0.5, 0.5, null, null, null]
  target:
    type: box
    lower: [0.6, 0.35, 1.35, -0.3, -0.3, -0.3, -0.2, -0.2, -0.2, null, null, null]
    upper: [0.9, 0.65, 1.65, 0.3, 0.3, 0.3, 0.2, 0.2, 0.2, null, null, null]
policy: {type: maximal, inputs: {type: box, lower: [8, -0.6, -0.6, -0.3], upper: [20, 0.6, 0.6, 0.3]}}
evaluate: [[-0.75, -0.5, 0.5, 0, 0, 0, 0, 0, 0, 0, 0, 0]]
validate: {runs: 2000, threshold: 0.98}
