# A controller learnt from an FMU and validated on it. Run "sh build" here first, and then this with
# --allow-commands. The motor cannot lift the arm to the target, so the policy must swing it there.
version: 1
title: Swinging an arm up to a latch
seed: 1
system:
  type: fmu
  file: arm.fmu
  sampling-time: 0.2
  parameters: {length: 1.2}
  disturbances:
    gust: {type: gaussian, std: 0.8}
  noise: {type: gaussian, std: 0.01}
samples:
  count: 2000
  states: {type: uniform, lower: [-1.1, -3.5], upper: [1.3, 3.5]}
  inputs: {type: uniform, lower: -2, upper: 2}
problem:
  type: first-hitting
  horizon: 15
  safe: {type: box, bounds: {angle: [-0.9, 1.2], rate: [-3.2, 3.2]}}
  target: {type: box, bounds: {angle: [0.95, 1.15], rate: [-0.6, 0.6]}}
policy: {type: maximal, inputs: {type: grid, lower: -2, upper: 2, points: 9}}
evaluate: [[0, 0], [-0.5, 0], [0.3, 1]]
validate: {runs: 2000}
