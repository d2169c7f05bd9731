# IMPaCT's robot: choose a speed and a heading, pass the block in the middle, and reach the far corner.
version: 1
title: A robot in the plane
seed: 1
system:
  type: equations
  states: [x, y]
  inputs: [speed, heading]
  next: {x: x + 2*speed*cos(heading), y: y + 2*speed*sin(heading)}
  noise: {type: gaussian, variance: 0.75}
samples:
  count: 4000
  states: {type: uniform, lower: -10.5, upper: 10.5}
  inputs: {type: uniform, lower: -1, upper: 1}
problem:
  type: first-hitting
  horizon: .inf
  safe:
    type: intersection
    of:
      - {type: box, lower: -10, upper: 10}
      - {type: formula, holds: "max(abs(x), abs(y)) > 1.5"}
  target: {type: box, lower: 5, upper: 8}
policy: {type: maximal, inputs: {type: grid, lower: -1, upper: 1, points: [3, 7]}}
evaluate: [[-7.25, -7.25]]
validate: {runs: 10000, threshold: 0.99}
