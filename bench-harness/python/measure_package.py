"""Measures our Python package for the harness: `calls`, or `matrix ENTRIES SIZE`. It prints JSON."""

import json
import resource
import statistics
import sys
import time
from collections.abc import Callable

import numpy as np

import gls_vrp

REPEATS = 300


def calls() -> list[tuple[str, float, float]]:
    """The plan's own clock runs inside the native call, so the rest is what Python adds."""
    draw = np.random.default_rng(0)
    places, demands = draw.integers(0, 1000, (101, 2)), [0, *draw.integers(1, 20, 100)]
    problem = gls_vrp.Problem(coordinates=places, demands=demands, capacity=100)
    descent, start = gls_vrp.Descent(problem), [[stop] for stop in range(1, 101)]

    def measure(name: str, call: Callable[[], gls_vrp.Plan]) -> tuple[str, float, float]:
        works, added = [], []
        for _ in range(REPEATS):
            began = time.perf_counter()
            plan = call()
            assert plan.cost > 0 and plan.routes
            added.append(time.perf_counter() - began - plan.seconds)
            works.append(plan.seconds)
        return name, statistics.median(works), statistics.median(added)

    return [
        measure("`solve`, 0 iterations", lambda: gls_vrp.solve(problem, iterations=0, threads=1)),
        measure("`solve`, 1,000 iterations", lambda: gls_vrp.solve(problem, iterations=1000, threads=1)),
        measure("`solve`, 10,000 iterations", lambda: gls_vrp.solve(problem, iterations=10_000, threads=1)),
        measure("`Descent.run`", lambda: descent.run(start)),
    ]


def matrix(entries: str, size: int) -> tuple[float, float]:
    places = np.random.default_rng(0).uniform(0, 1000, (size, 2))
    array = np.empty((size, size), dtype=entries.split()[-1])
    for row, place in zip(array, places, strict=True):
        distances = np.hypot(*(places - place).T)
        row[:] = distances if entries == "float64" else distances.round()
    before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    gls_vrp.solve(gls_vrp.Problem(distances=array, demands=1, capacity=20), iterations=1000, threads=1)
    growth = 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before)
    return growth / array.size, growth / array.nbytes


if __name__ == "__main__":
    print(json.dumps(calls() if sys.argv[1] == "calls" else matrix(sys.argv[2], int(sys.argv[3]))))
