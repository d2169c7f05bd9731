# Keep two zones within half a degree of 20. The noise figures are read as standard deviations.
# The model is SReachTools' entry to ARCH-COMP 2020, code/buildingAutomationSystem4D.m.
version: 1
title: Two heated zones
seed: 1
system:
  type: linear
  a:
    - [0.6682, 0, 0.02632, 0]
    - [0, 0.683, 0, 0.02096]
    - [1.0005, 0, -0.000499, 0]
    - [0, 0.8004, 0, 0.1996]
  b: [0.132, 0.1402, 0.0, 0.0]
  offset: [3.3378, 2.9272, 13.0207, 10.4166]
  noise:
    type: gaussian
    covariance:
      - [0.00599076, 0, 0, 0]
      - [0, 0.00599076, 0, 0]
      - [0, 0, 0.14992384, 0]
      - [0, 0, 0, 0.09597604]
samples:
  count: 1024
  states: {type: uniform, lower: [19, 19, 18, 18], upper: [21, 21, 36, 36]}
  inputs: {type: uniform, lower: 15, upper: 22}
problem:
  type: safety
  horizon: 6
  safe:
    type: box
    lower: [19.5, 19.5, null, null]
    upper: [20.5, 20.5, null, null]
policy: {type: maximal, inputs: {type: grid, lower: 15, upper: 22, points: 15}}
evaluate:
  type: grid
  lower: [19.6, 19.6, 20, 20]
  upper: [20.4, 20.4, 20, 20]
  points: [11, 11, 1, 1]
validate: {runs: 2000, threshold: 0.8}
reference: {type: chance-constrained}
