# SySCoRe's tutorial: fetch a parcel from the depot and bring it to the door. In the ditch it is lost,
# and must be fetched again.
version: 1
title: Package delivery
seed: 1
system:
  type: equations
  states: [x1, x2]
  inputs: [u1, u2]
  next: {x1: 0.9*x1 + u1, x2: 0.9*x2 + u2}
  noise: {type: gaussian, variance: 0.2}
samples:
  count: 4000
  states: {type: uniform, lower: -6.5, upper: 6.5}
  inputs: {type: uniform, lower: -1, upper: 1}
problem:
  type: temporal
  horizon: .inf
  formula: F (depot & (!ditch U door))
  sets:
    depot: {type: box, bounds: {x1: [5, 6], x2: [-1, 1]}}
    ditch: {type: box, bounds: {x1: [0, 1], x2: [-5, 1]}}
    door: {type: box, bounds: {x1: [-4, -2], x2: [-4, -3]}}
  safe: {type: box, lower: -6, upper: 6}
policy: {type: maximal, inputs: {type: grid, lower: -1, upper: 1, points: 3}}
evaluate: [[-5, -5]]
validate: {runs: 10000, threshold: 0.95}
