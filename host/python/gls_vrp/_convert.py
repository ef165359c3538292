"""From whatever users pass to the plain numbers that the native half takes.

NumPy is imported where it is needed, so that the command starts without it.
"""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from . import _native

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    Floats = NDArray[np.float64]

LOAD_KINDS = 4
MOST_SKILLS = 64
# A matrix is converted in pieces of about this many entries.
PIECE = 1 << 16


def whole(name: str, value: Any, low: int = 0, high: int = 2**32 - 1) -> int:
    try:
        result = int(value) if isinstance(value, float) and value.is_integer() else operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {value!r}") from None
    if not low <= result <= high:
        raise ValueError(f"{name} is {result}: expected a whole number from {low} to {high}")
    return result


def number(name: str, value: Any) -> float:
    """A timedelta counts in seconds."""
    if hasattr(value, "total_seconds"):
        return float(value.total_seconds())
    if isinstance(value, float):
        return float(value)
    if not isinstance(value, numbers.Number) or isinstance(value, complex):
        raise TypeError(f"{name} must be a number, not {value!r}")
    return float(floats(name, value))


def floats(name: str, values: Any) -> Floats:
    """None and masked entries become NaN."""
    import numpy as np

    try:
        array = np.asanyarray(values)
    except ValueError:
        raise ValueError(f"the rows of {name} differ in length") from None
    if array.dtype.kind not in "biufO":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    try:
        return np.asarray(np.ma.filled(array.astype(np.float64), np.nan))
    except OverflowError:
        raise ValueError(f"{name} holds a number that is too large") from None
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must hold real numbers: {error}") from None


def places(name: str, values: Any, on_globe: bool) -> Floats:
    import numpy as np

    array = floats(name, values)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ValueError(f"{name} must have two numbers for each place, but has the shape {array.shape}")
    wrong = ~(abs(array) <= ((90, 180) if on_globe else 1e15)).all(axis=1)
    if wrong.any():
        expected = "a latitude and a longitude in degrees" if on_globe else "numbers within ±1e15"
        raise ValueError(f"{name}[{wrong.argmax()}] is {array[wrong.argmax()].tolist()}: expected {expected}")
    return np.ascontiguousarray(array)


def matrix(name: str, values: Any) -> tuple[_native.Matrix, int]:
    """The matrix and its number of rows. Its diagonal is ignored."""
    import numpy as np

    if isinstance(values, str | bytes) or not hasattr(values, "__len__") or hasattr(values, "toarray"):
        raise TypeError(f"{name} must be a square of numbers, not {type(values).__name__}")
    rows = getattr(values, "iloc", values)
    nodes = len(values)
    result, step = _native.Matrix(nodes), PIECE // max(nodes, 1)
    for first in range(0, nodes, step):
        piece = floats(name, rows[first : first + step])
        if piece.ndim != 2 or piece.shape[1] != nodes:
            raise ValueError(f"{name} must be square, but has {nodes} rows of the shape {piece.shape[1:]}")
        np.fill_diagonal(piece[:, first:], 0)
        result.extend(name, piece.ravel(order="C"))
    return result, nodes


def stop_rows(nodes: int, depots: int, **columns: Any) -> Floats:
    """A row of twelve numbers for each node, from the five columns of `Problem`, in their order."""
    import numpy as np

    rows = np.zeros((nodes, 12))
    rows[:, 10:] = math.inf, math.nan
    spans = [(0, LOAD_KINDS), (4, LOAD_KINDS), (8, 1), (9, 2), (11, 1)]
    for (name, values), (first, width) in zip(columns.items(), spans, strict=True):
        if values is None:
            continue
        is_window, is_prize = width == 2, first == 11
        if is_window and isinstance(values, list | tuple):
            values = [(None, None) if window is None else window for window in values]
        array = floats(name, values)
        if array.ndim == 0 and not is_window:
            rows[depots:, first] = array
            continue
        if array.ndim not in (1, 2) or len(array) != nodes:
            expected = f"an entry for each of the {nodes} places, depots included"
            raise ValueError(f"{name} must have {expected}, but has the shape {array.shape}")
        array = array[:, None] if array.ndim == 1 else array
        if not (array.shape[1] == 2 if is_window else 1 <= array.shape[1] <= width):
            expected = {1: "one number", 2: "two numbers", LOAD_KINDS: "one to four numbers"}[width]
            raise ValueError(f"{name} must have {expected} for each place, but has {array.shape[1]}")
        if is_window:
            array = np.where(np.isnan(array), (0, math.inf), array)
        rows[:, first : first + array.shape[1]] = array
        if is_prize:
            rows[:depots, first][rows[:depots, first] == 0] = math.nan
    return rows


def skill_set(skills: Any) -> list[str]:
    if skills is None:
        return []
    is_many = isinstance(skills, Iterable) and not isinstance(skills, str)
    return sorted(map(str, skills if is_many else [skills]))


def skill_bits(known: list[str], skills: Iterable[str]) -> int:
    return sum(1 << known.index(skill) for skill in set(skills) if skill in known)
