"""The local search alone."""

from __future__ import annotations

from . import _convert, _native
from ._plan import Plan, Routes, plan_of
from ._problem import Problem, native_of
from ._solve import LARGEST


class Descent:
    """A granular local search that is set up once, and then takes any routes to their local optimum.

    It is for problems with one depot and one capacity. `variant` names a design as `gls-host descend
    --variant` does. One descent runs on one thread at a time, so give each thread its own.

    >>> problem = Problem(coordinates=[(0, 0), (0, 30), (40, 30), (40, 0)], demands=1, capacity=3)
    >>> descent = Descent(problem, "all:fi:composite:medium")
    >>> descent.run([[1], [2], [3]]).cost
    140.0
    """

    def __init__(self, problem: Problem, variant: str = _native.DEFAULT_VARIANT) -> None:
        self._native = _native.Descent(native_of(problem), variant)
        self._problem = problem

    def run(self, start: Routes | Plan | str = "savings", *, seed: int = 0) -> Plan:
        """Descends from feasible routes, or from those of a heuristic. Calling the descent does the same.

        The heuristics are "savings", "nearest-neighbor", "nearest-insertion", "random-insertion" and
        "best-insertion". `seed` fixes their routes, and the draws of the rule `r-K-fi`.
        """
        given = start._native if isinstance(start, Plan) else start
        return plan_of(self._native.run(given, _convert.whole("seed", seed, 0, LARGEST)), self._problem)

    __call__ = run

    @property
    def variant(self) -> str:
        """The name of its design."""
        return self._native.variant()

    @property
    def moves(self) -> int:
        """How many moves the last run applied."""
        return self._native.moves()

    @property
    def work(self) -> int:
        """How many moves the last run would have tried without any shortcut."""
        return self._native.work()

    def __reduce__(self) -> tuple[type[Descent], tuple[Problem, str]]:
        return Descent, (self._problem, self.variant)

    def __repr__(self) -> str:
        return f"<Descent {self.variant} on {self._problem.name!r}>"
