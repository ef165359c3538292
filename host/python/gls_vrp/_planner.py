"""Re-planning."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Collection, Sequence

from . import _convert, _native
from ._plan import Plan, plan_of
from ._solve import Progress, budget, pass_on


class Planner:
    """Keeps a plan feasible while orders come and go and vehicles get under way.

    Each change is worked in by a short search of `iterations`. Stops keep their indices, and vehicles their
    routes' `Plan.numbers`. A change that cannot be made raises `NoPlanError` or `ValueError`, and leaves all
    as it was.

    >>> from gls_vrp import Problem, solve
    >>> problem = Problem(coordinates=[(0, 0), (0, 30), (40, 30)], demands=1, capacity=3)
    >>> planner = Planner(solve(problem, start=[[1, 2]], iterations=0))
    >>> first = planner.plan.routes[0][0]
    >>> planner.lock(first)
    >>> planner.add((40, 0), demand=1)
    3
    >>> planner.plan.routes[0][0] == first
    True
    >>> planner.cancel(3)
    >>> planner.plan.cost
    120.0
    """

    def __init__(self, plan: Plan, *, iterations: int = 1000, seed: int = 1) -> None:
        if not isinstance(plan, Plan):
            raise TypeError(f"expected a Plan, as gls_vrp.solve gives, not {type(plan).__name__}")
        self._native = _native.Planner(plan._native)
        self._budget = budget(None, _convert.whole("iterations", iterations), seed, 1, None)
        self._finish(None)

    def _finish(self, raised: BaseException | None) -> None:
        self._plan = plan_of(self._native.plan())
        if raised is not None:
            raise pass_on(raised, self._plan)

    @property
    def plan(self) -> Plan:
        """The plan as it is now. Its `problem` has the changes."""
        return self._plan

    @property
    def locked(self) -> set[int]:
        """The stops that are locked."""
        return set(self._native.locked())

    def add(
        self,
        place: Sequence[float],
        *,
        demand: float | Sequence[float] = 0,
        pickup: float | Sequence[float] = 0,
        service_time: float = 0,
        time_window: tuple[float | None, float | None] | None = None,
        prize: float | None = None,
        skills: Collection[str | int] = (),
        name: str | None = None,
    ) -> int:
        """Adds a stop at these coordinates, or this latitude and longitude, and gives its index.

        A matrix has no roads to a new place. There, give every possible stop a row, and `cancel` and
        `restore` them.
        """
        problem = self.plan.problem._native
        point = _convert.places("place", [place], problem.is_on_globe())[0].tolist()
        row = _convert.stop_rows(
            1,
            0,
            demand=[demand],
            pickup=[pickup],
            service_time=[service_time],
            time_window=[time_window],
            prize=[prize],
        )[0].tolist()
        known, needs = problem.skill_names(), _convert.skill_set(skills)
        if unknown := [skill for skill in needs if skill not in known]:
            raise ValueError(f"the problem has no skill {unknown[0]!r}: it knows {known}")
        bits = _convert.skill_bits(known, needs)
        self._finish(self._native.add(point, row, bits, None if name is None else str(name), self._budget))
        return self._native.nodes() - 1

    def cancel(self, stop: int) -> None:
        """Takes a stop out. It must not be locked."""
        self._finish(self._native.cancel(_convert.whole("stop", stop), self._budget))

    def restore(self, stop: int) -> None:
        """Brings a cancelled stop back."""
        self._finish(self._native.restore(_convert.whole("stop", stop), self._budget))

    def lock(self, stop: int) -> None:
        """Fixes a stop's route up to and including that stop, as when the vehicle is on its way there.

        Nothing will move these stops, or go before them. Their times are not fixed.
        """
        self._native.lock(_convert.whole("stop", stop))

    def unlock(self, stop: int) -> None:
        """Frees a stop, and those after it on its route."""
        self._native.unlock(_convert.whole("stop", stop))

    def improve(
        self,
        *,
        time_limit: float | datetime.timedelta | None = None,
        iterations: int | None = None,
        seed: int = 1,
        progress: Callable[[Progress], object] | None = None,
    ) -> Plan:
        """Searches on one thread, as `solve` does, and keeps the locks. The plan gets no worse."""
        self._finish(self._native.improve(budget(time_limit, iterations, seed, 1, progress)))
        return self.plan
