"""The Python side of `benches/run python`: python.py FILE NODES FIELD... prints the answers, then the seconds."""

import sys
import time

import mpx
import numpy


def main() -> None:
    path, size, *fields = sys.argv[1:]
    arrays = list(numpy.fromfile(path, dtype=numpy.int64).reshape(-1, int(size), int(size)))
    best, calls, start = float("inf"), 0, time.perf_counter()
    # The fastest of the passes in two seconds, as on the library's side.
    while calls < 3 or time.perf_counter() - start < 2:
        begun = time.perf_counter()
        answers = [getattr(result, field) for result in map(mpx.exact, arrays) for field in fields]
        best, calls = min(best, time.perf_counter() - begun), calls + 1
    print(*answers)
    print(best)


if __name__ == "__main__":
    main()
