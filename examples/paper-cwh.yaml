# Thorpe and Oishi's Figure 3(b): 883 closed-loop samples from short runs that start at rest.
# As in the paper, a chance-affine controller drives them; it is planned for a spread of the starts below.
version: 1
title: The paper's spacecraft rendezvous
seed: 1
system: {type: cwh}
samples:
  count: 883
  length: 5
  states: {type: uniform, lower: [-1.1, -1.1, 0, 0], upper: [1.1, 0, 0, 0]}
  policy: {type: chance-affine, lower: -0.1, upper: 0.1}
problem:
  type: terminal-hitting
  horizon: 5
  safe:                      # the line-of-sight cone |x| <= -y, and speed limits
    type: intersection
    of:
      - {type: polytope, a: [[1, 1, 0, 0], [-1, 1, 0, 0]], b: [0, 0]}
      - {type: box, lower: [null, null, -0.05, -0.05], upper: [null, null, 0.05, 0.05]}
  target: {type: box, lower: [-0.1, -0.1, -0.01, -0.01], upper: [0.1, 0, 0.01, 0.01]}
policy: {type: recorded}
estimator:                   # delete this section for the default, which is more accurate
  type: direct
  kernel: {type: gaussian, bandwidth: 0.1}
  regularization: 1
evaluate: {type: grid, lower: [-1, -1, 0, 0], upper: [1, 0, 0, 0], points: [101, 101, 1, 1]}
