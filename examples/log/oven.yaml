# Learning from a log alone. oven.csv is simulated, and written as a European logger would.
version: 1
title: Keeping an oven in range
samples:
  file: oven.csv
  state: [Oven (°C)]
  input: [Power (%)]
  episode: Batch
  time: Time
  missing: drop
problem: {type: safety, horizon: 6, safe: {type: box, lower: 170, upper: 190}}
policy: {type: constant, input: [55]}
evaluate: {type: grid, lower: 170, upper: 190, points: 21}
intervals: {confidence: 0.95}
backtest: {folds: 4}
