"""Solving, checking, descending and re-planning."""

import json
import os
import pickle
import random
import signal
import subprocess
import threading
from pathlib import Path

import numpy as np
import pytest

from gls_vrp import Descent, Interrupted, NoPlanError, Planner, Problem, Vehicle, check, read, solve

FIXTURES = Path(__file__).parents[2] / "fixtures"
SHORT = FIXTURES / "descents" / "short-n81.vrp"
# Far longer than any test may take, so that only stopping ends the search.
FOREVER = 10**12


def command(*arguments):
    return json.loads(subprocess.check_output([os.environ["GLS_HOST"], *map(str, arguments), "--json"]))


@pytest.fixture(scope="module")
def problem():
    return read(SHORT)


@pytest.fixture(scope="module")
def tuesday():
    problem = read(FIXTURES / "workbooks" / "tuesday.xlsx", speed=40)
    return solve(problem, iterations=5000, threads=1)


@pytest.mark.parametrize("path", [SHORT, FIXTURES / "days" / "two-depots.vrp"])
@pytest.mark.parametrize(("iterations", "threads"), [(300, 1), (20_000, 2)])
def test_the_routes_are_those_of_the_command(path, iterations, threads):
    plan = solve(read(path), iterations=iterations, seed=5, threads=threads)
    expected = command("solve", path, "--iterations", iterations, "--seed", 5, "--threads", threads)
    assert (plan.routes, plan.iterations) == (expected["routes"], expected["iterations"])
    assert plan.cost == pytest.approx(expected["cost"], rel=1e-12)


def test_a_start_may_be_a_plan_routes_or_a_file(problem, tmp_path):
    good = solve(problem, iterations=20_000, threads=1)
    good.write(tmp_path / "good.sol")
    assert solve(problem, iterations=0).cost > good.cost
    for start in (good, good.routes, map(np.array, good.routes), tmp_path / "good.sol"):
        assert solve(problem, iterations=0, start=start).cost <= good.cost
    with pytest.raises(ValueError, match=r"not a feasible start: .* is not visited"):
        solve(problem, start=good.routes[1:])


def test_a_plan_is_written_in_every_format(tuesday, tmp_path):
    beginnings = {"sol": b"Route", "json": b'{"inst', "csv": b"route,", "geojson": b'{"type', "svg": b"<svg"}
    for extension, beginning in (beginnings | {"html": b"<!doctype", "xlsx": b"PK"}).items():
        tuesday.write(tmp_path / f"plan.{extension}")
        assert (tmp_path / f"plan.{extension}").read_bytes().startswith(beginning)
    tuesday.write(tmp_path / "other", format="vroom")
    for name in ("plan.sol", "plan.json", "plan.csv", "plan.xlsx", "other"):
        assert check(tuesday.problem, tmp_path / name).cost == tuesday.cost
    assert "Main depot" in tuesday._repr_svg_()
    assert solve(Problem(distances=[[0, 1], [1, 0]]), iterations=0)._repr_svg_() is None
    with pytest.raises(ValueError, match="ends in"):
        tuesday.write(tmp_path / "plan.docx")


def test_routes_that_break_rules_can_be_looked_at_but_not_written(problem, tmp_path):
    plan = check(problem, [[0, 1, 1, 999]])
    assert not plan.feasible and plan.cost == float("inf") and "customer 999" in str(plan)
    for action in (lambda: plan.timetable, lambda: plan.write(tmp_path / "a.html"), lambda: Planner(plan)):
        with pytest.raises(ValueError, match="visits customer 0"):
            action()
    for routes, kind in (
        ([[-1]], ValueError),
        ([[2**40]], ValueError),
        ([[1.5]], TypeError),
        ([1, 2], TypeError),
    ):
        with pytest.raises(kind):
            check(problem, routes)


@pytest.mark.parametrize(
    "keywords",
    [{"time_limit": -1}, {"time_limit": float("nan")}, {"iterations": -1}, {"threads": 0}, {"seed": 2**64}],
)
def test_bad_limits_are_refused(problem, keywords):
    with pytest.raises(ValueError, match=next(iter(keywords))):
        solve(problem, **keywords)


def test_no_plan_is_an_error_and_no_stops_are_none():
    with pytest.raises(NoPlanError, match="provably infeasible"):
        solve(Problem(coordinates=np.eye(3, 2), demands=3, capacity=4, vehicles=1))
    assert solve(Problem(coordinates=[(0, 0)]), iterations=10).routes == []


def test_the_callback_can_stop_the_search_or_fail(problem):
    seen = []
    plan = solve(
        problem, iterations=FOREVER, progress=lambda progress: seen.append(progress.cost) or len(seen) == 3
    )
    assert len(seen) == 3 and seen == sorted(seen, reverse=True) and plan.cost <= seen[-1]
    with pytest.raises(ZeroDivisionError):
        solve(problem, iterations=FOREVER, progress=lambda _: 1 / 0)


@pytest.fixture
def ctrl_c_handler():
    """A process that a shell starts in the background ignores Ctrl-C, so the search would never end."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("ctrl_c_handler")
def test_another_thread_runs_during_the_search_and_its_ctrl_c_keeps_the_plan(problem):
    has_plan = threading.Event()
    threading.Thread(
        target=lambda: has_plan.wait() and signal.raise_signal(signal.SIGINT), daemon=True
    ).start()
    with pytest.raises(KeyboardInterrupt) as raised:
        solve(problem, iterations=FOREVER, progress=lambda _: has_plan.set())
    assert isinstance(raised.value, Interrupted) and raised.value.plan.feasible


@pytest.mark.parametrize("variant", ["all:3-si:queue:knn-20", "2/2*/rel/ex:r-10-fi:vnd:medium"])
def test_a_descent_is_that_of_the_command_and_can_be_used_again(problem, variant):
    descent = pickle.loads(pickle.dumps(Descent(problem, variant)))
    start = FIXTURES / "descents" / "short-n81.start.sol"
    for ours, theirs in (
        (check(problem, start).routes, start),
        ("nearest-neighbor",) * 2,
        (check(problem, start), start),
    ):
        plan, expected = (
            descent(ours, seed=3),
            command("descend", SHORT, "--start", theirs, "--variant", variant, "--seed", 3),
        )
        assert [plan.routes, plan.cost, descent.moves, descent.work] == [
            expected[key] for key in ("routes", "cost", "moves", "work")
        ]


def test_a_descent_refuses_what_it_cannot_take(problem, tuesday):
    with pytest.raises(ValueError, match="customer 2 is not visited"):
        Descent(problem).run([[1]])
    with pytest.raises(ValueError, match="not part of the paper's problem"):
        Descent(tuesday.problem)
    with pytest.raises(NoPlanError, match=r"pass a start that keeps it with start=$"):
        Descent(read(SHORT, vehicles=1)).run("savings")
    with pytest.raises(ValueError, match="unknown rule"):
        Descent(problem, "all:zigzag:vnd:weak")


def test_a_refused_change_leaves_the_plan_as_it_was(tuesday):
    planner, first = Planner(tuesday), tuesday.routes[0][0]
    planner.lock(first)
    with pytest.raises(NoPlanError, match="Piano"):
        planner.add((52.2, 0.1), demand=5000, name="Piano")
    for change, words in ((planner.cancel, "is locked"), (planner.restore, "is not cancelled")):
        with pytest.raises(ValueError, match=words):
            change(first)
    assert (planner.plan.routes, planner.plan.problem.num_stops) == (tuesday.routes, 20)


def test_a_later_order_may_be_finer_and_heavier_than_all_before_it():
    planner = Planner(solve(Problem(coordinates=[(0, 0), (1, 0)], demands=1, capacity=100), iterations=0))
    assert [planner.add((1e6, 0), demand=demand) for demand in (60.25, 39.8)] == [2, 3]
    assert planner.plan.feasible and len(planner.plan.routes) == 2


def test_a_day_that_begins_empty_can_use_all_its_vehicles():
    fleet = [Vehicle(count=3, max_stops=1), Vehicle(max_stops=1, fixed_cost=50)]
    planner = Planner(solve(Problem(coordinates=[(0, 0)], vehicles=fleet), iterations=0))
    for _ in range(5):
        planner.lock(planner.add((3, 4)))
    assert (planner.plan.vehicles, planner.plan.cost) == ([0, 0, 0, 1, 1], 150)


@pytest.mark.parametrize("has_matrix", [False, True])
def test_locks_hold_and_plans_stay_feasible_through_any_changes(has_matrix, tmp_path):
    draw, places = random.Random(1), np.random.default_rng(1).uniform(0, 100, (25, 2))
    roads = np.linalg.norm(places[:, None] - places, axis=2) if has_matrix else None
    fleet = [Vehicle(count=3, capacity=7), Vehicle(capacity=4, fixed_cost=5, end=None)]
    planner = Planner(
        solve(Problem(coordinates=places, distances=roads, demands=1, vehicles=fleet), iterations=500)
    )
    stops, cancelled, locked = set(range(1, 25)), [], {}
    for _ in range(80):
        action, stop = draw.choice(["add", "cancel", "restore", "lock", "unlock"]), draw.choice(sorted(stops))
        routes = dict(zip(planner.plan.numbers, planner.plan.routes, strict=True))
        number = next(number for number, route in routes.items() if stop in route)
        before = routes[number][: routes[number].index(stop)]
        if action == "add" and not has_matrix:
            stops.add(planner.add((draw.uniform(0, 100), draw.uniform(0, 100)), demand=1.5))
        elif action == "cancel" and stop not in planner.locked:
            planner.cancel(stop)
            cancelled.append(stop)
            stops.remove(stop)
        elif action == "restore" and cancelled:
            planner.restore(cancelled[-1])
            stops.add(cancelled.pop())
        elif action == "lock":
            planner.lock(stop)
            locked[number] = max(locked.get(number, []), [*before, stop])
        elif action == "unlock":
            planner.unlock(stop)
            locked[number] = min(locked.get(number, []), before)
        plan = planner.plan
        routes = dict(zip(plan.numbers, plan.routes, strict=True))
        assert plan.feasible and {stop for route in plan.routes for stop in route} == stops
        assert all(routes[number][: len(start)] == start for number, start in locked.items() if start)
        assert planner.locked == {stop for start in locked.values() for stop in start}
    plan.write(tmp_path / "plan.html")
    assert planner.improve(iterations=5000).cost <= plan.cost
    assert {stop for route in solve(plan.problem, iterations=100).routes for stop in route} == stops
