"""Routes, and what they come to."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from . import _convert, _native
from ._problem import Problem, native_of, wrap

Routes = Iterable[Iterable[int]]


class Visit(NamedTuple):
    """A vehicle's time at a stop. `load` is what is aboard afterwards, of each kind."""

    stop: int
    arrival: float
    start: float
    departure: float
    load: tuple[float, ...]


class Trip(NamedTuple):
    """What a route comes to. `load` is what it leaves with, of each kind."""

    cost: float
    distance: float
    departure: float
    finish: float
    load: tuple[float, ...]


class Plan:
    """Routes for a problem, as `solve` and `check` give them.

    Printing a plan lists its routes, and a notebook shows its map. The lists `routes`, `vehicles`, `numbers`,
    `trips` and `timetable` all have one entry for each route.

    >>> from gls_vrp import Problem, solve
    >>> windows = [None, (20, 30)]
    >>> problem = Problem(coordinates=[(0, 0), (3, 4)], demands=2, capacity=5, time_windows=windows)
    >>> plan = solve(problem, iterations=0)
    >>> plan.timetable
    [[Visit(stop=1, arrival=20.0, start=20.0, departure=20.0, load=(0.0,))]]
    >>> plan.trips
    [Trip(cost=10.0, distance=10.0, departure=15.0, finish=25.0, load=(2.0,))]
    """

    _native: _native.Plan

    def __init__(self) -> None:
        raise TypeError("a Plan comes from gls_vrp.solve, or from gls_vrp.check for routes of your own")

    @cached_property
    def problem(self) -> Problem:
        """The problem that it is for."""
        return wrap(self._native.problem())

    @property
    def cost(self) -> float:
        """The routes' costs plus the prizes left out, from the problem's own numbers."""
        return self._native.cost()

    @cached_property
    def routes(self) -> list[list[int]]:
        """The stops of each vehicle that is used, in driving order and without the depots."""
        return self._native.routes()

    @cached_property
    def vehicles(self) -> list[int]:
        """Each route's kind of vehicle, as an index into `problem.vehicles`."""
        return self._native.kinds()

    @cached_property
    def numbers(self) -> list[int]:
        """Each route's number in messages and written plans. Under a `Planner` it stays with its vehicle."""
        return self._native.numbers()

    @cached_property
    def trips(self) -> list[Trip]:
        """Each route's cost, distance, times and load."""
        return [Trip(*trip[:4], tuple(trip[4])) for trip in self._native.trips()]

    @cached_property
    def timetable(self) -> list[list[Visit]]:
        """Each route's visits. Clock times are seconds from midnight."""
        return [[Visit(*call[:4], tuple(call[4])) for call in trip[5]] for trip in self._native.trips()]

    @cached_property
    def unserved(self) -> dict[int, str | None]:
        """The stops that are left out, each with its reason. Only `solve` knows reasons."""
        return dict(self._native.unserved())

    @property
    def violations(self) -> list[str]:
        """A sentence for each rule that the routes break."""
        return self._native.violations()

    @property
    def feasible(self) -> bool:
        """Whether the routes keep every rule. Those from `solve` always do."""
        return not self.violations

    @property
    def iterations(self) -> int:
        """How many iterations the search made, on all threads together."""
        return self._native.iterations

    @property
    def seconds(self) -> float:
        """How long the search took."""
        return self._native.seconds

    def write(self, path: str | os.PathLike[str], *, format: str | None = None, bom: bool = False) -> None:
        """Writes the plan in the format of the file's extension: sol, json, csv, geojson, svg, html or xlsx.

        `format` names one of these, or "text" or "vroom". `bom` makes Excel show a CSV's accents right.
        """
        self._native.write(path, format, bool(bom))

    def _repr_svg_(self) -> str | None:
        try:
            return self._native.text("svg")
        except ValueError:  # Without coordinates or feasible routes there is no map.
            return None

    def __str__(self) -> str:
        return (
            self._native.text("text").rstrip() if self.feasible else "\n".join([repr(self), *self.violations])
        )

    def __repr__(self) -> str:
        remark = "" if self.feasible else ", not feasible"
        return f"<Plan: {len(self.routes)} routes, cost {self.cost:.10g}{remark}>"

    def __reduce__(self) -> tuple[Callable[[Problem, Any], Plan], tuple[Problem, Any]]:
        return _unpickle, (self.problem, self._native.state())


def plan_of(native: _native.Plan, problem: Problem | None = None) -> Plan:
    plan = Plan.__new__(Plan)
    plan._native = native
    if problem is not None:
        plan.problem = problem
    return plan


def _unpickle(problem: Problem, state: Any) -> Plan:
    return plan_of(_native.Plan.restore(native_of(problem), state), problem)


def check(
    problem: Problem, routes: Routes | Plan | str | os.PathLike[str], *, vehicles: Sequence[int] | None = None
) -> Plan:
    """Prices routes of your own, or those in a file, and finds every rule that they break.

    If the problem has several kinds of vehicle, `vehicles` gives each route's kind. The plan then lists the
    routes in the order of their vehicles.

    >>> problem = Problem(coordinates=[(0, 0), (0, 3), (4, 3)], demands=[0, 6, 6], capacity=10)
    >>> plan = check(problem, [[1, 2]])
    >>> plan.cost, plan.feasible, plan.violations
    (12.0, False, ['route 1 carries 12, above the capacity of 10'])
    """
    native = native_of(problem)
    if isinstance(routes, str | os.PathLike):
        return plan_of(_native.Plan.of_file(native, routes), problem)
    if isinstance(routes, Plan):
        vehicles = routes._native.kinds() if vehicles is None else vehicles
        routes = routes._native.routes()
    kinds = None if vehicles is None else [_convert.whole("a vehicle", kind) for kind in vehicles]
    return plan_of(_native.Plan.of_routes(native, routes, kinds), problem)
