# AMYTISS's ring of five rooms, two of them heated: keep all between 19 and 21 degrees for eight steps.
version: 1
title: Five rooms
seed: 1
system:
  type: equations
  states: [x1, x2, x3, x4, x5]
  inputs: [u1, u2]
  next:
    x1: (0.378 - 0.05*u1)*x1 + 0.3*(x5 + x2) + 2.5*u1 - 0.022
    x2: 0.378*x2 + 0.3*(x1 + x3) - 0.022
    x3: (0.378 - 0.05*u2)*x3 + 0.3*(x2 + x4) + 2.5*u2 - 0.022
    x4: 0.378*x4 + 0.3*(x3 + x5) - 0.022
    x5: 0.378*x5 + 0.3*(x4 + x1) - 0.022
  noise: {type: gaussian, std: 0.1}
samples:
  count: 2000
  states: {type: uniform, lower: 18.9, upper: 21.1}
  inputs: {type: uniform, lower: 0, upper: 1}
problem: {type: safety, horizon: 8, safe: {type: box, lower: 19, upper: 21}}
policy: {type: maximal, inputs: {type: box, lower: 0, upper: 1}}
evaluate: [[20, 20, 20, 20, 20]]
validate: {runs: 10000, threshold: 0.75}
output: {quantiles: [0.05, 0.5, 0.95]}
