"""Problems from files and from pandas tables."""

from __future__ import annotations

import datetime
import numbers
import os
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from . import _convert, _native
from ._problem import Problem, warn_of, wrap

Path = str | os.PathLike[str]
# A whole number beyond this would lose digits as a float.
LARGEST_EXACT = 2**53


def read(
    source: Path | Any,
    *,
    capacity: float | Mapping[str, float] | None = None,
    vehicles: int | None = None,
    fleet: Path | Any = None,
    matrix: Path | Any = None,
    durations: Path | Any = None,
    speed: float | None = None,
    depot: str | int | Sequence[str | int] | None = None,
    shift: str | tuple[Any, Any] | None = None,
    max_duration: str | float | datetime.timedelta | None = None,
    max_distance: str | float | None = None,
    max_stops: int | None = None,
    service: str | float | datetime.timedelta | None = None,
    fixed_cost: float | None = None,
    open: bool = False,
    partial: bool = False,
    rounding: Literal["none", "nearest", "dimacs"] | None = None,
    sheet: str | None = None,
    column: Mapping[str, str | Sequence[str]] | None = None,
    unit: Mapping[str, str] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    encoding: str | None = None,
) -> Problem:
    """Reads whatever `gls-host solve` reads, or a pandas table by the rules of a sheet.

    Each keyword is the flag of that name, which `gls-host solve --help` explains. A flag that takes `A=B`
    takes a dict here. `fleet` may be a table too, and `matrix` and `durations` a table or an array. Whatever
    may be wrong comes as an `InputWarning`, and printing the problem shows what was understood.

    Places are numbered with the depots first and the stops in their order. `Problem.names` tells which is
    which.

    >>> import pandas
    >>> table = pandas.DataFrame({"name": ["Mill", "Depot"], "lat": [51.1, 51], "lon": 7, "Stk": [3, 0]})
    >>> problem = read(table, capacity=10, column={"load": "Stk"}, speed=40, shift="08:00-12:00")
    >>> problem.names
    ('Depot', 'Mill')
    """
    keywords = dict(locals())
    files = [_file(name, keywords.pop(name)) for name in ("source", "matrix", "durations", "fleet")]
    if files[0] is None:
        raise TypeError("source must be a path or a pandas table, not None")
    if isinstance(shift, tuple | list):
        keywords["shift"] = "-".join(str(_cell(end)) for end in shift)
    flags = [flag for name, value in keywords.items() for flag in _flags(name, value)]
    problem = wrap(_native.read(files[0], files[1], files[2], files[3], flags))
    warn_of(problem)
    return problem


def _flags(name: str, value: Any) -> list[str]:
    flag = "--" + name.replace("_", "-")
    if name in ("open", "partial"):
        return [flag] if value else []
    if isinstance(value, Mapping):
        pairs = [(key, each) for key, entry in value.items() for each in _as_list(entry)]
        return [f"{flag}={key}={each}" for key, each in pairs]
    is_timedelta = isinstance(value, datetime.timedelta)
    return [f"{flag}={_cell(each) if is_timedelta else each}" for each in _as_list(value) if each is not None]


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _file(name: str, given: Any) -> Any:
    if given is None or isinstance(given, str | os.PathLike):
        return given
    is_matrix = name in ("matrix", "durations")
    if hasattr(given, "itertuples"):
        is_counted = [list(axis) == list(range(len(axis))) for axis in (given.index, given.columns)]
        if not (is_matrix and all(is_counted)):
            return _rows(given, is_matrix)
    elif not is_matrix:
        raise TypeError(f"{name} must be a path or a pandas table, not {type(given).__name__}")
    return _convert.matrix(name, given)[0]


def _rows(table: Any, is_matrix: bool) -> list[list[str | float]]:
    """An index counts as a column if it has a name, holds text, or labels a square."""
    index = table.index
    is_square = is_matrix and set(index) == set(table.columns)
    has_index = is_square or any(index.names) or any(isinstance(label, str) for label in index)
    levels = [
        [name or "", *index.get_level_values(level)] for level, name in enumerate(index.names) if has_index
    ]
    if levels and not levels[0][0] and not is_matrix:
        levels[0][0] = "name"
    columns = [[heading, *table.iloc[:, position]] for position, heading in enumerate(table.columns)]
    return [[_cell(value) for value in row] for row in zip(*levels, *columns, strict=True)]


def _cell(value: Any) -> str | float:
    """What a workbook would hold."""
    if isinstance(value, str):
        return value
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return ""
    if type(value).__name__ in ("bool", "bool_"):
        return "yes" if value else "no"
    if isinstance(value, numbers.Real):
        is_long = isinstance(value, numbers.Integral) and abs(int(value)) > LARGEST_EXACT
        return str(value) if is_long else "" if value != value else float(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="seconds")
    if isinstance(value, list | tuple | set | frozenset):
        is_span = (
            len(value) == 2 and isinstance(value, tuple) and all(str(end)[:1].isdigit() for end in value)
        )
        return (" - " if is_span else ", ").join(map(str, value))
    return str(value)
