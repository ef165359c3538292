"""A routing problem."""

from __future__ import annotations

import warnings
from collections.abc import Callable, Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

from . import _convert, _native, _vehicle
from ._errors import InputWarning
from ._vehicle import Vehicle

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Problem:
    """Stops to serve, and vehicles to serve them with. It keeps its own copy of the data, and never changes.

    Every array has an entry for each place, and the depots come first. Routes list stops by these indices.
    Numbers may be real and in any units, as long as all distances share one and all times share one. For a
    file or a pandas table, use `read`.

    >>> problem = Problem(
    ...     distances=[[0, 2.5, 4], [2.5, 0, 3], [4, 3, 0]],
    ...     demands=[0, 1, 1],
    ...     time_windows=[None, (8, 9), (0, 6)],
    ...     vehicles=[Vehicle(count=1, capacity=2)],
    ... )
    >>> from gls_vrp import solve
    >>> solve(problem, iterations=100).routes
    [[2, 1]]

    Args:
        coordinates: x and y of each place. Distances are straight lines between them, unless `distances` is
            given.
        lat_lon: Latitudes and longitudes instead. Straight lines are then in metres, and times in seconds.
        distances: From each place to each other, with `inf` where there is no road.
        durations: The travel times, in the same form. Without them or `speed`, they equal the distances.
        speed: Distance per unit of time, or km/h between `lat_lon`.
        demands: What each stop receives: a number, or a row of up to four kinds of load.
        pickups: What each stop hands in, in the same form.
        service_times: How long a vehicle stays at each stop. One number serves for all stops, here as for
            loads.
        time_windows: The two times between which each service must begin, or None. A depot's binds its
            vehicles.
        prizes: What it costs to leave each stop out. A stop with None or NaN is required.
        skills: What a vehicle must have to serve each stop.
        names: What written plans call the places.
        depots: How many of the first places are depots.
        capacity: Gives each depot vehicles that carry this much: a number, or one for each kind of load.
        vehicles: How many of those each depot has, by default as many as are needed. Or a list of `Vehicle`.
        partial: If not all required stops can be served, serve as many as possible.
        rounding: Of each distance. The default is "none", but "nearest" for metres between `lat_lon`.
        name: What written plans call the problem.
    """

    def __init__(
        self,
        *,
        coordinates: ArrayLike | None = None,
        lat_lon: ArrayLike | None = None,
        distances: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        speed: float | None = None,
        demands: ArrayLike | None = None,
        pickups: ArrayLike | None = None,
        service_times: ArrayLike | None = None,
        time_windows: ArrayLike | Sequence[tuple[float | None, float | None] | None] | None = None,
        prizes: ArrayLike | Sequence[float | None] | None = None,
        skills: Sequence[Collection[str | int] | None] | None = None,
        names: Collection[object] | None = None,
        depots: int = 1,
        capacity: float | Sequence[float] | None = None,
        vehicles: int | Vehicle | Sequence[Vehicle] | None = None,
        partial: bool = False,
        rounding: Literal["none", "nearest", "dimacs"] | None = None,
        name: str = "problem",
    ) -> None:
        for first, second, both in (
            ("coordinates", "lat_lon", (coordinates, lat_lon)),
            ("speed", "durations", (speed, durations)),
        ):
            if all(given is not None for given in both):
                raise TypeError(f"pass {first} or {second}, not both")
        on_globe = lat_lon is not None
        label, given = ("lat_lon", lat_lon) if on_globe else ("coordinates", coordinates)
        if given is None and distances is None:
            raise TypeError("a problem needs coordinates, lat_lon or distances")
        places = _convert.places(label, given, on_globe) if given is not None else None
        sizes = {} if places is None else {label: len(places)}
        parts: dict[str, Any] = {"distances": None, "durations": None, "speed": None}
        for key, values in (("distances", distances), ("durations", durations)):
            if values is not None:
                parts[key], sizes[key] = _convert.matrix(key, values)
        if isinstance(names, str) or isinstance(skills, str):
            raise TypeError("names and skills must have an entry for each place, and not be one string")
        sizes |= {
            key: len(values) for key, values in (("names", names), ("skills", skills)) if values is not None
        }
        nodes = next(iter(sizes.values()))
        if nodes == 0 or set(sizes.values()) != {nodes}:
            found = ", ".join(f"{size} in {key}" for key, size in sizes.items())
            raise ValueError(f"expected the same places everywhere, with the depot first, but found {found}")
        depots = _convert.whole(
            "depots, the number of places at the front that are depots,", depots, 1, nodes
        )
        rows = _convert.stop_rows(
            nodes,
            depots,
            demands=demands,
            pickups=pickups,
            service_times=service_times,
            time_windows=time_windows,
            prizes=prizes,
        )
        if speed is not None:
            parts["speed"] = _convert.number("speed", speed) / (3.6 if on_globe and distances is None else 1)

        loads = max(
            (kind + 1 for kind in range(_convert.LOAD_KINDS) if rows[:, [kind, kind + 4]].any()), default=0
        )
        fleet = _fleet(capacity, vehicles, depots, has_loads=loads > 0)
        if capacity is not None and demands is None and pickups is None:
            raise TypeError("a capacity needs demands: pass demands=1 to count each stop as 1")
        needs = [] if skills is None else [_convert.skill_set(entry) for entry in skills]
        known = sorted({skill for entry in needs for skill in entry})
        if len(known) > _convert.MOST_SKILLS:
            raise ValueError(
                f"the stops need {len(known)} different skills: the limit is {_convert.MOST_SKILLS}"
            )
        # Those that only vehicles have may be needed by a stop that is added later.
        spare = {skill for vehicle in fleet for skill in _convert.skill_set(vehicle.skills)} - set(known)
        known = (known + sorted(spare))[: _convert.MOST_SKILLS]
        parts |= {
            "name": str(name),
            "places": rows[:0, :2].copy() if places is None else places,
            "on_globe": on_globe,
            "rounding": rounding,
            "depots": depots,
            "stops": rows,
            "skills": [_convert.skill_bits(known, entry) for entry in needs],
            "skill_names": known,
            "names": [] if names is None else [str(entry) for entry in names],
            "vehicles": [_vehicle.to_native(vehicle, loads, known) for vehicle in fleet],
            "partial": bool(partial),
        }
        self._native = _native.Problem.build(parts)
        warn_of(self)

    @property
    def name(self) -> str:
        """What written plans call the problem."""
        return self._native.name()

    @property
    def num_depots(self) -> int:
        """The depots have the indices from 0 up to this."""
        return self._native.depots()

    @property
    def num_stops(self) -> int:
        """How many stops there are to serve."""
        return self._native.stops()

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The name of each place, or else its index as text."""
        return tuple(self._native.names())

    @cached_property
    def lines(self) -> tuple[int, ...]:
        """For a sheet, the line on which each place stands. A pandas table's header counts as line 1."""
        return tuple(self._native.lines())

    @cached_property
    def vehicles(self) -> tuple[Vehicle, ...]:
        """The kinds of vehicle, to which `Plan.vehicles` refers by index."""
        loads, skills = self._native.load_kinds(), self._native.skill_names()
        return tuple(_vehicle.from_native(fields, loads, skills) for fields in self._native.vehicles())

    def distance(self, start: int, end: int) -> float:
        """The distance from one place to another, rounded as the problem asks."""
        return self._native.distance(_convert.whole("start", start), _convert.whole("end", end))

    def __str__(self) -> str:
        """What was understood, as the command says it before a search."""
        return "\n".join(f"{topic:13}{line}" for topic, line in self._native.summary())

    def __repr__(self) -> str:
        return f"<Problem {self.name!r}: {self.num_stops} stops>"

    def __reduce__(self) -> tuple[Callable[[str, bytes], Problem], tuple[str, bytes]]:
        return _unpickle, (_native.VERSION, self._native.to_bytes())


def _fleet(capacity: Any, vehicles: Any, depots: int, has_loads: bool) -> list[Vehicle]:
    if isinstance(vehicles, Vehicle | list | tuple):
        fleet = [vehicles] if isinstance(vehicles, Vehicle) else list(vehicles)
        if capacity is not None or not all(isinstance(vehicle, Vehicle) for vehicle in fleet):
            raise TypeError("pass either a list of Vehicle, or a capacity and a number of vehicles")
        return fleet
    if capacity is None and has_loads:
        raise TypeError("loads need a capacity, or a list of Vehicle")
    count = None if vehicles is None else _convert.whole("vehicles", vehicles, 1)
    return [Vehicle(count=count, capacity=capacity, start=depot) for depot in range(depots)]


def wrap(native: _native.Problem) -> Problem:
    problem = Problem.__new__(Problem)
    problem._native = native
    return problem


def native_of(problem: Problem) -> _native.Problem:
    if not isinstance(problem, Problem):
        raise TypeError(f"expected a Problem, as gls_vrp.read gives, not {type(problem).__name__}")
    return problem._native


def warn_of(problem: Problem) -> None:
    for warning in problem._native.warnings():
        warnings.warn(f"{problem.name}: {warning}", InputWarning, stacklevel=3)


def _unpickle(version: str, content: bytes) -> Problem:
    if version != _native.VERSION:
        raise ValueError(
            f"this was pickled by gls-vrp {version}: load it with that version, not {_native.VERSION}"
        )
    return wrap(_native.Problem.from_bytes(content))
