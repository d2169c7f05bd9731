# A program that does nothing but answer, for the speed of the protocol for episodes.
system:
  type: process
  protocol: episodes
  command: [python3, -c, "import sys\nfor line in sys.stdin: print(0.5, flush=True)"]
  states: [x]
  inputs: [u]
samples: {count: 500000, length: 100, inputs: {type: uniform, lower: -1, upper: 1}}
