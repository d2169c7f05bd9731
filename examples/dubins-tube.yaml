# SReachTools' vehicle: its heading turns with the clock, and its speed must keep it in a tube that
# narrows. The tube's centre is the path at speed 20/3, written as the sum of its steps.
version: 1
title: A Dubins vehicle in a tube
seed: 1
system:
  type: equations
  states: [x, y]
  inputs: [v]
  clock: k
  next:
    x: x + 0.1*v*cos(pi/10 + k*pi/50)
    y: y + 0.1*v*sin(pi/10 + k*pi/50)
  noise: {type: gaussian, variance: 0.001}
samples:
  count: 4000
  states: {type: uniform, lower: [-9, -5], upper: [11, 23]}
  inputs: {type: uniform, lower: 0, upper: 10}
problem:
  type: safety
  horizon: 50
  safe:
    type: intersection
    of:
      - type: formula
        clock: k
        holds: abs(x - 2/3*sin(k*pi/100)/sin(pi/100)*cos(pi/10 + (k - 1)*pi/100)) <= 4*exp(-k/25)
      - type: formula
        clock: k
        holds: abs(y - 2/3*sin(k*pi/100)/sin(pi/100)*sin(pi/10 + (k - 1)*pi/100)) <= 4*exp(-k/25)
policy: {type: maximal, inputs: {type: box, lower: 0, upper: 10}}
evaluate: [[-1.5, 1.5]]
validate: {runs: 10000, threshold: 0.98}
