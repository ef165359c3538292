"""The solver."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable
from typing import NamedTuple

from . import _convert, _native
from ._errors import Interrupted
from ._plan import Plan, Routes, check, plan_of
from ._problem import Problem, native_of

LARGEST = 2**64 - 1


class Progress(NamedTuple):
    """The lowest cost so far, and the time since the search began."""

    cost: float
    seconds: float


def budget(
    time_limit: float | datetime.timedelta | None,
    iterations: int | None,
    seed: int,
    threads: int | None,
    progress: Callable[[Progress], object] | None,
) -> _native._Budget:
    if progress is not None and not callable(progress):
        raise TypeError(f"progress must be a function, not {progress!r}")
    return (
        None if time_limit is None else _convert.number("time_limit", time_limit),
        None if iterations is None else _convert.whole("iterations", iterations, 0, LARGEST // 2),
        _convert.whole("seed", seed, 0, LARGEST),
        None if threads is None else _convert.whole("threads", threads, 1, 1024),
        None if progress is None else lambda cost, seconds: progress(Progress(cost, seconds)),
    )


def pass_on(raised: BaseException, plan: Plan | None) -> BaseException:
    return Interrupted(plan) if isinstance(raised, KeyboardInterrupt) else raised


def solve(
    problem: Problem,
    *,
    time_limit: float | datetime.timedelta | None = None,
    iterations: int | None = None,
    seed: int = 1,
    threads: int | None = None,
    start: Plan | Routes | str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Plan:
    """Finds the best routes that the time allows. Other Python threads keep running meanwhile.

    >>> problem = Problem(coordinates=[(0, 0), (0, 3), (4, 3)], demands=[0, 6, 6], capacity=12)
    >>> solve(problem, time_limit=60, progress=lambda progress: progress.cost < 13)
    <Plan: 1 routes, cost 12>

    Args:
        problem: What to solve.
        time_limit: In seconds. With neither limit, it is a second and 10 ms for each stop, up to a minute.
        iterations: For each thread. Then the seed and the threads fix the routes, which are those of the
            command.
        seed: Fixes the search's random choices.
        threads: How many search. By default there is one for each core.
        start: Feasible routes, in any form that `check` takes. The result is never worse.
        progress: Is called about 40 times a second once there is a plan. Returning True ends the search.

    Raises:
        NoPlanError: There is no feasible plan, or none was found.
        Interrupted: Ctrl-C was pressed. This KeyboardInterrupt has the best plan so far.
    """
    limits = budget(time_limit, iterations, seed, threads, progress)
    found, raised = _native.solve(
        native_of(problem), limits, None if start is None else check(problem, start)._native
    )
    plan = None if found is None else plan_of(found, problem)
    if raised is not None:
        raise pass_on(raised, plan)
    assert plan is not None
    return plan
