# Keep a drug's concentration in range. The noise enters with the dose, so it has rank 1.
# The model is SReachTools' entry to ARCH-COMP 2020, code/automatedAnesthesiaDelivery3D.m.
version: 1
title: Anaesthesia delivery
seed: 1
system:
  type: linear
  a:
    - [0.8192, 0.03412, 0.01265]
    - [0.01646, 0.9822, 0.0001]
    - [0.0009, 2e-05, 0.9989]
  b: [0.01883, 0.0002, 1e-05]
  offset: [0.0, 0.0, 0.0]
  noise:
    type: gaussian
    covariance:
      - [0.0017728445, 1.883e-05, 9.415e-07]
      - [1.883e-05, 2e-07, 1e-08]
      - [9.415e-07, 1e-08, 5e-10]
samples:
  count: 1024
  states: {type: uniform, lower: [0.5, 0, 0], upper: [6.5, 10.5, 10.5]}
  inputs: {type: uniform, lower: 0, upper: 7}
problem:
  type: safety
  horizon: 10
  safe:
    type: box
    lower: [1, 0, 0]
    upper: [6, 10, 10]
policy: {type: maximal, inputs: {type: grid, lower: 0, upper: 7, points: 8}}
evaluate:
  type: grid
  lower: [2, 0, 5]
  upper: [5.5, 10, 5]
  points: [21, 21, 1]
validate: {runs: 2000, threshold: 0.99}
reference: {type: chance-constrained}
