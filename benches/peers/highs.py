"""The fewest tokens to add for a cycle time C, by HiGHS on the usual integer program.

    highs.py FILE.d C

It minimises the sum of the tokens y that are added, under s_to - s_from + C (tokens + y) >= delay for each arc, and
prints the optimum and the seconds of the solver alone, in the fastest of three runs.
"""

import pathlib
import sys
import time

import numpy
from scipy import optimize, sparse  # type: ignore[import-not-found, import-untyped, unused-ignore]


def main(path: str, target: int) -> None:
    lines = pathlib.Path(path).read_text().splitlines()
    cause, effect, delay, tokens = numpy.array([line.split()[1:] for line in lines if line.startswith("a")], dtype=int).T
    arcs, events = len(delay), max(cause.max(), effect.max())
    rows, ones = numpy.arange(arcs), numpy.ones(arcs)
    columns = numpy.concatenate([rows, arcs + effect - 1, arcs + cause - 1])
    matrix = sparse.coo_array((numpy.concatenate([target * ones, ones, -ones]), (numpy.tile(rows, 3), columns)))
    is_token = numpy.concatenate([ones, numpy.zeros(events)])
    bounds = optimize.Bounds(numpy.where(is_token, 0, -numpy.inf), numpy.inf)
    constraints = optimize.LinearConstraint(matrix.tocsr(), delay - target * tokens, numpy.inf)
    seconds = []
    for _ in range(3):
        start = time.perf_counter()
        result = optimize.milp(is_token, integrality=is_token, bounds=bounds, constraints=constraints)
        seconds.append(time.perf_counter() - start)
    print(round(result.fun), min(seconds))


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
