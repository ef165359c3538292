"""Fast vehicle routing, with time windows, mixed fleets and several depots.

The depot comes first, and a route lists its stops by their index:

>>> import gls_vrp
>>> places = [(0, 0), (0, 30), (40, 30), (-50, 0)]
>>> problem = gls_vrp.Problem(coordinates=places, demands=[0, 4, 5, 8], capacity=10)
>>> plan = gls_vrp.solve(problem, time_limit=0.05)
>>> plan.cost, sorted(map(sorted, plan.routes))
(220.0, [[1, 2], [3]])
"""

from . import _native
from ._descent import Descent
from ._errors import InputWarning, Interrupted, NoPlanError
from ._plan import Plan, Trip, Visit, check
from ._planner import Planner
from ._problem import Problem
from ._read import read
from ._solve import Progress, solve
from ._vehicle import Vehicle

__version__: str = _native.VERSION

__all__ = [
    "Descent",
    "InputWarning",
    "Interrupted",
    "NoPlanError",
    "Plan",
    "Planner",
    "Problem",
    "Progress",
    "Trip",
    "Vehicle",
    "Visit",
    "__version__",
    "check",
    "read",
    "solve",
]
