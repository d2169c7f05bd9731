# An inverted pendulum with no input, for measuring how cost and error change with the samples.
version: 1
seed: 1
system:
  type: equations
  states: [x1, x2]
  next:
    x1: x1 + 0.25 * x2
    x2: x2 + 0.25 * (sin(2.5 * x1) - 0.3 * x2)
  noise: {type: gaussian, std: 0.1}
samples:
  count: 1000
  states: {type: uniform, lower: -1.1, upper: 1.1}
problem: {type: safety, horizon: 3, safe: {type: box, lower: -1, upper: 1}}
evaluate: {type: grid, lower: -1, upper: 1, points: 101}
