# A system of your own, without Java: a pendulum in a gusty wind, kept near upright.
version: 1
title: Pendulum in the wind
seed: 1
system:
  type: equations
  states: [angle, rate]
  inputs: [torque]
  parameters: {g: 9.81, length: 1.5, damping: 0.2}
  disturbances:
    gust: {type: student-t, degrees-of-freedom: 5, scale: 0.8}
  sampling-time: 0.1
  derivatives:                 # for discrete time, write next instead and drop sampling-time
    angle: rate
    rate: g / length * sin(angle) - damping * rate + torque + gust * cos(angle)
samples:
  count: 2000
  states: {type: sobol, lower: [-0.9, -2.6], upper: [0.9, 2.6]}
problem:
  type: safety
  horizon: 10
  safe: {type: box, lower: [-0.8, -2.4], upper: [0.8, 2.4]}
policy: {type: linear, gain: [[-12, -4]], saturation: {lower: -3, upper: 3}}
evaluate: {type: grid, lower: [-0.8, -2.4], upper: [0.8, 2.4], points: 41}
