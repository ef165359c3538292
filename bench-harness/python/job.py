"""What the harness asks of a peer, and the instance in the forms that peers take."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
import vrplib
from numpy.typing import NDArray

Routes = list[list[int]]
T = TypeVar("T")

# Peers that take whole numbers get unrounded costs in this many parts of a unit.
FINE_SCALE = 10_000


class UnsupportedError(Exception):
    """The peer cannot express this instance."""


@dataclass
class Job:
    path: str
    rounded: bool
    seed: int
    # For a day, which the peer must read itself: the name of its rounding.
    day_rounding: str | None = None
    budget: float = 0.0
    starts: list[Routes] = field(default_factory=list)
    variant: str = ""


@dataclass
class Answer:
    """Routes of customers numbered from 1, or None if the peer found none.

    On a day, each route is at the index of its vehicle.
    """

    routes: Routes | None
    seconds: float


class Instance:
    def __init__(self, job: Job) -> None:
        self._file: dict[str, Any] = vrplib.read_instance(job.path, compute_edge_weights=False)
        self.rounded = job.rounded
        self.scale = 1 if job.rounded else FINE_SCALE
        self.demands: list[int] = self._file["demand"].tolist()
        self.capacity = int(self._file["capacity"])
        self.length_limit: float | None = self._file.get("distance")
        self.service_time = float(self._file.get("service_time", 0))
        self.has_matrix = "edge_weight" in self._file
        if not self.has_matrix and self._file["edge_weight_type"] not in ("EUC_2D", "EXACT_2D"):
            raise UnsupportedError("the adapters take Euclidean costs or a matrix")

    def points(self) -> NDArray[np.float64]:
        """Moved to where no coordinate is negative, which HGS-CVRP demands."""
        points = np.array(self._file.get("node_coord", np.zeros((len(self.demands), 2))), dtype=np.float64)
        points -= np.minimum(points.min(axis=0), 0)
        return points

    def matrix(self) -> NDArray[np.int64]:
        """Costs times `scale`, built row by row so that it does not inflate the peer's peak memory."""
        points = self.points()
        matrix = np.empty((len(points), len(points)), dtype=np.int64)
        for node, point in enumerate(points):
            row = self._file["edge_weight"][node] if self.has_matrix else np.hypot(*(points - point).T)
            matrix[node] = np.floor(row * self.scale + 0.5)
        return matrix

    def as_dict(self) -> dict[str, Any]:
        """The input that the wrappers of HGS-CVRP and AILS-II share."""
        x, y = self.points().T
        return {
            "x_coordinates": x,
            "y_coordinates": y,
            "demands": self.demands,
            "vehicle_capacity": self.capacity,
        }


def timed(call: Callable[[], T], clock: Callable[[], float] = time.perf_counter) -> tuple[T, float]:
    began = clock()
    result = call()
    return result, clock() - began
