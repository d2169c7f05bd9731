# A simulator that sleeps 20 ms for each transition.
system:
  type: process
  command:
    - python3
    - -c
    - |
      import sys, time
      for head in sys.stdin:
          rows = [sys.stdin.readline() for _ in range(int(head.split()[0]))]
          time.sleep(0.02 * len(rows))
          print(*rows, sep='', end='', flush=True)
  states: [x]
samples: {count: 2048, states: {type: uniform, lower: 0, upper: 1}}
