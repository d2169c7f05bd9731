# Keep the first zone within half a degree of 20.
# The model is SReachTools' entry to ARCH-COMP 2020, code/buildingAutomationSystem7D.m.
version: 1
title: Two zones and five walls
seed: 1
system:
  type: linear
  a:
    - [0.9678362676, 0, 0.003582737268, 0, 0.003582737268, 0, 0.003582737268]
    - [0, 0.9682347612, 0, 0.003434392741, 0, 0.003434392741, 0.003434392741]
    - [0.01057262478, 0, 0.949365922, 0, 0, 0, 0]
    - [0, 0.009698568, 0, 0.9522773135, 0, 0, 0]
    - [0.01057262478, 0, 0, 0, 0.949365922, 0, 0]
    - [0, 0.009698568, 0, 0, 0, 0.9522773135, 0]
    - [0.01057262478, 0.009698568, 0, 0, 0, 0, 0.9794167558]
  b: [0.01947453688, 0.01996933612, 0.0, 0.0, 0.0, 0.0, 0.0]
  offset: [0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]
  noise:
    type: gaussian
    covariance:
      - [0.0003756377682, 0, 0, 0, 0, 0, 0]
      - [0, 3.440424483e-07, 0, 0, 0, 0, 0]
      - [0, 0, 7.792877156e-08, 7.217565871e-08, 0, 0, 0]
      - [0, 0, 7.217565871e-08, 6.684727098e-08, 0, 0, 0]
      - [0, 0, 0, 0, 5.851030113e-08, 5.551984993e-08, 0]
      - [0, 0, 0, 0, 5.551984993e-08, 5.268224017e-08, 0]
      - [0, 0, 0, 0, 0, 0, 0]
samples:
  count: 1024
  states: {type: uniform, lower: [19, 19, 15, 15, 15, 15, 19], upper: 21}
  inputs: {type: uniform, lower: 15, upper: 22}
problem:
  type: safety
  horizon: 6
  safe:
    type: box
    lower: [19.5, null, null, null, null, null, null]
    upper: [20.5, null, null, null, null, null, null]
policy: {type: maximal, inputs: {type: grid, lower: 15, upper: 22, points: 15}}
evaluate:
  type: grid
  lower: [19.6, 20, 20, 20, 20, 20, 20]
  upper: [20.4, 20, 20, 20, 20, 20, 20]
  points: [41, 1, 1, 1, 1, 1, 1]
validate: {runs: 2000, threshold: 0.8}
reference: {type: chance-constrained}
