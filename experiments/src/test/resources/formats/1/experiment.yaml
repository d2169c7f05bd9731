version: 1
seed: 1
system:
  type: equations
  states: [x1]
  inputs: [u1]
  next: {x1: x1 + 0.3 * sin(4 * x1) + 0.4 * sign(x1) + 0.5 * u1}
  noise: {type: gaussian, std: 0.05}
samples:
  count: 200
  states: {type: uniform, lower: -1.2, upper: 1.2}
  inputs: {type: uniform, lower: -1, upper: 1}
problem: {type: safety, horizon: 2, safe: {type: box, lower: -1, upper: 1}}
policy: {type: maximal, inputs: [-1, 0, 1]}
evaluate: {type: grid, lower: -1, upper: 1, points: 5}
validate: {runs: 100, threshold: 0.9}
sweep: {seeds: [1]}
