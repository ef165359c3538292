"""Reads our instances and solutions with the vrplib package, and prices them again from what it read.

GLS_HOST names the binary.
"""

import os
import subprocess
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np
import vrplib  # type: ignore[import-untyped, unused-ignore]

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures" / "formats"


def gls_host(*args: str | Path) -> None:
    subprocess.run([os.environ["GLS_HOST"], *args], check=True, stdout=subprocess.DEVNULL)


def compare(instance_file: Path, solution_file: Path, *, rounded: bool) -> None:
    instance = vrplib.read_instance(instance_file)
    solution = vrplib.read_solution(solution_file)
    costs = np.floor(instance["edge_weight"] + 0.5) if rounded else instance["edge_weight"]
    routes = solution["routes"]

    assert list(instance["depot"]) == [0]
    assert sorted(stop for route in routes for stop in route) == list(range(1, instance["dimension"]))
    assert all(instance["demand"][route].sum() <= instance["capacity"] for route in routes)
    cost = sum(costs[arc] for route in routes for arc in pairwise([0, *route, 0]))
    assert abs(cost - solution["cost"]) <= 0.005, (instance_file, cost, solution["cost"])


def main(folder: Path) -> None:
    solution = folder / "routes.sol"
    for family in ("x", "ifg"):
        instance = folder / f"{family}.vrp"
        gls_host("generate", family, "--customers", "60", "--out", instance)
        for rounding in ("nearest", "none"):
            gls_host("descend", instance, "--rounding", rounding, "--output", solution)
            compare(instance, solution, rounded=rounding == "nearest")

    # A campaign writes its own copy of an instance: here a matrix with decimals. The solution has
    # a planner's names in it, one of which looks like a route.
    for name in ("stops.csv", "roads.csv"):
        text = (FIXTURES / name).read_text(encoding="utf-8").replace("inf", "5.9")
        (folder / name).write_text(text.replace("School", "Route #9: 1 2"), encoding="utf-8")
    sheet: list[str | Path] = [folder / "stops.csv", "--capacity", "40", "--matrix", folder / "roads.csv"]
    gls_host("descend", *sheet, "--output", solution)
    gls_host("run", *sheet, "--starts", "5", "--variant", "all:fi:vnd:weak", "--out", folder / "campaign")
    (copy,) = (folder / "campaign").rglob("*.vrp")
    compare(copy, solution, rounded=False)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
    print("vrplib reads our instances and solutions")
