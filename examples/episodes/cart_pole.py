"""A cart with a pole that hangs down, which can only be reset and stepped."""

import math
import random
import sys

CART, POLE, HALF_LENGTH, GRAVITY = 1.0, 0.15, 0.45, 9.81
SECONDS, PARTS = 0.1, 20


def advance(state: list[float], force: float) -> list[float]:
    """One step by the semi-implicit Euler method. The angle is 0 with the pole upright."""
    position, speed, angle, rate = state
    for _ in range(PARTS):
        sin, cos = math.sin(angle), math.cos(angle)
        pull = force + POLE * HALF_LENGTH * rate**2 * sin - 0.75 * POLE * GRAVITY * sin * cos
        acceleration = pull / (CART + POLE - 0.75 * POLE * cos**2)
        speed += SECONDS / PARTS * acceleration
        rate += SECONDS / PARTS * 0.75 * (GRAVITY * sin - acceleration * cos) / HALF_LENGTH
        position += SECONDS / PARTS * speed
        angle += SECONDS / PARTS * rate
    return [position, speed, angle, rate]


def main() -> None:
    noise, state = random.Random(), [0.0] * 4
    for line in sys.stdin:
        request, number = line.split()
        if request == "reset":
            noise.seed(int(number))
            state = [noise.gauss(rest, 0.04) for rest in (0, 0, math.pi, 0)]
        else:
            state = [noise.gauss(x, size) for x, size in zip(advance(state, float(number)), (0.002, 0.02, 0.003, 0.05))]
        state[2] = math.remainder(state[2], 2 * math.pi)
        print(*state, "done" if abs(state[0]) > 3 else "", flush=True)


if __name__ == "__main__":
    main()
