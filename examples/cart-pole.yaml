# Balance a pole on a cart for five seconds, from 2,000 samples and nine forces to choose from.
# The equations are those of Barto, Sutton and Anderson's cart-pole, without friction.
version: 1
title: Balancing a cart-pole
seed: 1
system:
  type: equations
  states: [position, speed, angle, rate]
  inputs: [force]
  sampling-time: 0.05
  parameters: {total: 1.1, pole: 0.1, half: 0.5, g: 9.8}
  derivatives:
    position: speed
    speed: >-
      (force + pole*half*rate^2*sin(angle) - 0.75*pole*g*sin(angle)*cos(angle))
      / (total - 0.75*pole*cos(angle)^2)
    angle: rate
    rate: >-
      (g*sin(angle) - cos(angle)*(force + pole*half*rate^2*sin(angle))/total)
      / (half*(4/3 - pole*cos(angle)^2/total))
  noise: {type: gaussian, std: [0.002, 0.02, 0.002, 0.04]}
samples:
  count: 2000
  states: {type: uniform, lower: [-1.2, -2, -0.35, -2], upper: [1.2, 2, 0.35, 2]}
  inputs: {type: uniform, lower: -8, upper: 8}
problem:
  type: safety
  horizon: 100
  safe: {type: box, lower: [-1, null, -0.25, null], upper: [1, null, 0.25, null]}
policy: {type: maximal, inputs: {type: grid, lower: -8, upper: 8, points: 9}}
evaluate: [[0.5, 0.3, 0.1, 0]]
validate: {runs: 2000, threshold: 0.98}
