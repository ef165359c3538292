"""A kind of vehicle."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal

from . import _convert

LIMITS = ("max_duration", "max_distance")
COSTS = ("fixed_cost", "cost_per_distance", "cost_per_travel_time", "cost_per_duration")


@dataclass(frozen=True)
class Vehicle:
    """A kind of vehicle. Each makes at most one route, and None means that there is no limit.

    >>> van = Vehicle(count=3, capacity=[900, 6], shift=(8, 17), skills={"cooling"}, fixed_cost=40)

    Attributes:
        count: How many there are.
        capacity: What it carries: one number, or one for each kind of load.
        start: The depot that it leaves from. With None, the route begins at its first stop.
        end: The depot that it returns to. With None, the route ends at its last stop.
        shift: It leaves and returns between these two times.
        max_duration: The longest time from leaving to returning, waiting included.
        max_distance: The longest way that it may drive.
        max_stops: The most stops on its route.
        skills: It may serve the stops that need only these.
        fixed_cost: What it costs if it is used at all.
        cost_per_distance: The cost of each unit of distance.
        cost_per_travel_time: The cost of each unit of time that it drives.
        cost_per_duration: The cost of each unit of time from leaving to returning.
        name: What a written plan calls it.
    """

    _: KW_ONLY
    count: int | None = None
    capacity: float | Sequence[float] | None = None
    start: int | None = 0
    end: int | Literal["start"] | None = "start"
    shift: tuple[float, float] | None = None
    max_duration: float | None = None
    max_distance: float | None = None
    max_stops: int | None = None
    skills: Collection[str | int] = ()
    fixed_cost: float = 0.0
    cost_per_distance: float = 1.0
    cost_per_travel_time: float = 0.0
    cost_per_duration: float = 0.0
    name: str | None = None


def to_native(vehicle: Vehicle, loads: int, skill_names: list[str]) -> dict[str, Any]:
    """`loads` is how many kinds of load the stops have."""
    given = vehicle.capacity
    capacity = [] if given is None else _convert.floats("capacity", given).ravel().tolist()
    if given is not None and not loads <= len(capacity) <= _convert.LOAD_KINDS:
        raise ValueError(f"there are {loads} kinds of load, and a capacity has {len(capacity)} numbers")
    shift = _convert.floats("shift", (0, math.inf) if vehicle.shift is None else vehicle.shift)
    if shift.shape != (2,):
        raise ValueError(f"shift must be two times, not {vehicle.shift!r}")
    fields: dict[str, Any] = {
        "name": None if vehicle.name is None else str(vehicle.name),
        "capacity": capacity + [math.inf] * (_convert.LOAD_KINDS - len(capacity)),
        "shift": shift.tolist(),
        "skills": _convert.skill_bits(skill_names, _convert.skill_set(vehicle.skills)),
    }
    for name in ("count", "start", "end", "max_stops"):
        value = vehicle.start if name == "end" and vehicle.end == "start" else getattr(vehicle, name)
        fields[name] = None if value is None else _convert.whole(name, value)
    for name in LIMITS + COSTS:
        value = getattr(vehicle, name)
        fields[name] = math.inf if value is None and name in LIMITS else _convert.number(name, value)
    return fields


def from_native(fields: dict[str, Any], loads: int, skill_names: list[str]) -> Vehicle:
    shift, bits = tuple(fields["shift"]), fields["skills"]
    names = skill_names or [str(bit) for bit in range(_convert.MOST_SKILLS)]
    fields |= {name: None for name in LIMITS if fields[name] == math.inf}
    fields["capacity"] = tuple(fields["capacity"][:loads])
    fields["shift"] = None if shift == (0, math.inf) else shift
    fields["skills"] = frozenset(name for bit, name in enumerate(names) if bits >> bit & 1)
    return Vehicle(**fields)
