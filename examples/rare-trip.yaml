# A compressor's pressure rings after each gust. It passes its trip limit in about one run of ten million.
version: 1
title: A rare trip
seed: 1
system:
  type: equations
  states: [flow, pressure]
  disturbances:
    gust: {type: gaussian, std: 0.05}
    leak: {type: gaussian, std: 0.015}
  next:
    flow: 0.85 * flow - 0.3 * pressure + gust
    pressure: pressure + 0.25 * flow + leak
samples:
  count: 10000
  states: {type: sobol, lower: -1.2, upper: 1.2}
problem:
  type: safety
  horizon: 50
  safe: {type: box, lower: [-1.2, -0.73], upper: [1.2, 0.73]}
evaluate: [[0, 0]]
output: {failure: true}
intervals: {confidence: 0.95}
validate: {method: splitting, steps: 1000000, threshold: 0.999999}
