"""Steps x(n+1) = A (x) x(n) from zeros in vectorised NumPy until a state repeats up to a shift.

Usage: stepping.py FILE, where FILE has a line `tail head weight` for each edge of a strongly
connected graph, with nodes from 0 and sorted by tail. Prints the transient, the period, and the
seconds of the fastest loop, for the faster of two ways to write a step.
"""

import sys
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.int64]
Step = Callable[[Vector], Vector]


def by_segments(tails: Vector, heads: Vector, weights: Vector) -> Step:
    firsts = np.flatnonzero(np.diff(tails, prepend=-1))
    return lambda state: np.maximum.reduceat(state.take(heads) + weights, firsts)


def by_scatter(tails: Vector, heads: Vector, weights: Vector) -> Step:
    def step(state: Vector) -> Vector:
        following = np.full_like(state, np.iinfo(np.int64).min)
        np.maximum.at(following, tails, state.take(heads) + weights)
        return following

    return step


def first_repeat(step: Step, nodes: int) -> tuple[float, int, int]:
    start = time.perf_counter()
    state = np.zeros(nodes, dtype=np.int64)
    seen: dict[bytes, int] = {}
    now = 0
    while (earlier := seen.setdefault(state.tobytes(), now)) == now:
        state = step(state)
        state -= state[0]
        now += 1
    return time.perf_counter() - start, earlier, now - earlier


def main() -> None:
    tails, heads, weights = np.loadtxt(sys.argv[1], dtype=np.int64).T.copy()
    steps = [way(tails, heads, weights) for way in (by_segments, by_scatter)]
    nodes = int(tails[-1]) + 1
    seconds, transient, period = min(first_repeat(step, nodes) for step in steps * 5)
    print(transient, period, seconds)


if __name__ == "__main__":
    main()
