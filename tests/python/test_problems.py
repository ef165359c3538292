"""Building and reading problems."""

import datetime
import math
import operator
import pickle
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import gls_vrp
from gls_vrp import Problem, Vehicle, check, read, solve

pytestmark = pytest.mark.filterwarnings("error")
ROOT = Path(__file__).parents[2]
TUESDAY = ROOT / "fixtures" / "tuesday"
ROADS = np.array([[0, 2, 9, 4], [7, 0, 3, 8], [6, 9, 0, 1], [5, 8, 9, 0]])
TYPES = ["u1", "i2", "i4", "u8", "f2", "f4", "f8", ">i4", "O"]
PLACES = [(0, 0), (0, 3), (4, 3)]


def quick(problem, **keywords):
    return solve(problem, iterations=2000, threads=1, **keywords)


def test_the_examples_in_the_docs_run(tmp_path, monkeypatch):
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")
    monkeypatch.chdir(tmp_path)
    for page in ("README.md", "docs/python.md"):
        examples = re.findall(r"^```python\n(.*?)^```$", (ROOT / page).read_text(), re.DOTALL | re.MULTILINE)
        assert examples
        exec("".join(examples), {})


def in_a_record(array):
    records = np.zeros(array.shape, dtype=[("flag", "u1"), ("value", ">f8")])
    records["value"] = array
    return records["value"]


@pytest.mark.parametrize(
    "convert",
    [
        *(operator.methodcaller("astype", kind) for kind in TYPES),
        np.asfortranarray,
        lambda array: np.repeat(array, 2, axis=0)[::2],
        lambda array: array[::-1].copy()[::-1],
        in_a_record,
        np.ndarray.tolist,
        pd.DataFrame,
    ],
)
def test_arrays_of_any_type_and_layout_give_the_same_plan(convert):
    places = np.array([(0, 0), (1, 2), (3, 4), (5, 6)])
    problem = Problem(
        coordinates=convert(places), distances=convert(ROADS), demands=convert(np.arange(4)), capacity=6
    )
    plan = quick(problem)
    assert (plan.routes, plan.cost) == ([[1, 2, 3]], 11)


@pytest.mark.parametrize("factor", [1, 0.1, 1e-6, 1e8])
def test_a_matrix_is_copied_and_keeps_its_digits(factor):
    roads = ROADS * factor + 99 * np.eye(4)
    problem = Problem(distances=roads)
    assert roads[1, 1] == 99
    roads[:] = 0
    assert (problem.distance(0, 1), problem.distance(1, 0)) == (2 * factor, 7 * factor)
    assert quick(problem).cost == pytest.approx(11 * factor)


def test_a_large_matrix_may_turn_real_in_its_last_row():
    roads = np.ones((400, 400))
    roads[399, 5], roads[398, 7] = 0.25, math.inf
    with pytest.warns(gls_vrp.InputWarning, match="no road for 1 of"):
        problem = Problem(distances=roads)
    assert [problem.distance(*trip) for trip in [(399, 5), (398, 7), (3, 4), (399, 399)]] == [
        0.25,
        math.inf,
        1,
        0,
    ]


def test_every_rule_of_a_day_reaches_the_solver():
    van = Vehicle(
        count=1, capacity=[5, 1], end=1, shift=(10, 99), skills={"cold"}, fixed_cost=7, cost_per_duration=2
    )
    problem = Problem(
        coordinates=[(0, 0), (30, 0), (10, 0), (20, 0), (0, 500), (5, 0)],
        depots=2,
        speed=2,
        demands=[(0, 0), (0, 0), (3, 1), (2, 0), (0, 0), (0, 0)],
        pickups=[0, 0, 0, 4.5, 0, 0],
        service_times=1,
        time_windows=[None, None, (0, 20), (40, None), None, None],
        prizes=[0, 0, None, None, 3, 100],
        skills=[None, None, "cold", [], None, ["crane"]],
        vehicles=[
            Vehicle(count=4, capacity=[1, 1], start=1, max_stops=1, max_distance=9, max_duration=9),
            van,
        ],
    )
    plan = quick(problem)
    assert (plan.routes, plan.vehicles, plan.numbers) == ([[2, 3]], [1], [5])
    assert plan.unserved == {4: "cannot be reached in its window", 5: "no vehicle with its skills"}
    assert plan.timetable == [[(2, 20, 20, 21, (2, 0)), (3, 26, 40, 41, (4.5, 0))]]
    assert plan.trips == [(7 + 30 + 2 * 31, 30, 15, 46, (5, 1))] and plan.cost == 99 + 103
    assert problem.vehicles[1].skills == {"cold"} and problem.vehicles[0].end == 1
    assert check(problem, plan.routes, vehicles=[1]).cost == plan.cost
    assert not check(problem, plan.routes, vehicles=[0]).feasible


def test_a_table_is_read_like_its_file():
    expected = quick(read(TUESDAY / "stops.csv", fleet=TUESDAY / "fleet.csv", speed=40))
    stops, fleet = (pd.read_csv(TUESDAY / name) for name in ("stops.csv", "fleet.csv"))
    ends = stops.pop("window").str.split("-", expand=True)
    stops["open"] = pd.to_datetime(ends[0], format="%H:%M").dt.time
    stops["close"] = pd.to_datetime("2026-03-01 " + ends[1])
    stops["service"] = pd.to_timedelta(stops.pop("service (min)"), unit="min")
    for table in (stops, stops.set_index("name"), stops.convert_dtypes()):
        plan = quick(read(table, fleet=fleet, speed=40))
        assert (plan.routes, plan.cost, plan.problem.names) == (
            expected.routes,
            expected.cost,
            expected.problem.names,
        )


def test_a_matrix_beside_a_table_may_be_an_array_or_have_labels():
    stops = pd.DataFrame({"name": [*"abcd"], "kg": [0, 1, 1, 1]})
    labelled = pd.DataFrame(ROADS, index=[*"abcd"], columns=[*"abcd"]).iloc[::-1, [2, 0, 3, 1]]
    for matrix in (ROADS, ROADS.tolist(), pd.DataFrame(ROADS), labelled):
        assert quick(read(stops, matrix=matrix, capacity=3)).routes == [[1, 2, 3]]


def test_keywords_are_the_flags_and_doubts_are_warnings():
    table = pd.DataFrame(
        {"name": ["a", "b"], "lat": [51, 51.1], "lon": [7, 7], "kg": [0, 5], "m3": [0, 1], "floor": [0, 3]}
    )
    keywords = {"capacity": {"kg": 9, "m3": 2}, "speed": 40, "open": True, "max_distance": "20km"}
    with pytest.warns(gls_vrp.InputWarning, match='not used: "floor"') as caught:
        problem = read(
            table, **keywords, shift=(datetime.time(8), "12:00"), max_duration=datetime.timedelta(hours=2)
        )
    assert caught[0].filename == __file__
    assert problem.vehicles == (
        Vehicle(
            capacity=(9, 2),
            end=None,
            shift=(28800, 43200),
            max_duration=7200,
            max_distance=20_000,
            skills=frozenset(),
        ),
    )
    assert "floor" in str(read(table, **keywords, column={"ignore": "floor"}))


def test_problems_and_plans_can_be_pickled(tmp_path):
    problems = [
        read(TUESDAY / "stops.csv", fleet=TUESDAY / "fleet.csv", speed=40, max_stops=2, partial=True),
        read(ROOT / "fixtures/formats/vroom.json"),
        Problem(distances=ROADS, demands=1, capacity=2),
    ]
    for problem in problems:
        plan = quick(problem)
        copy = pickle.loads(pickle.dumps(plan))
        assert (copy.routes, copy.cost, copy.unserved, str(copy)) == (
            plan.routes,
            plan.cost,
            plan.unserved,
            str(plan),
        )
        assert quick(pickle.loads(pickle.dumps(problem))).routes == plan.routes


@pytest.mark.parametrize(
    ("keywords", "kind", "words"),
    [
        ({"coordinates": None}, TypeError, "needs coordinates"),
        ({"coordinates": []}, ValueError, "two numbers for each place"),
        ({"coordinates": [(0, 0), (1,)]}, ValueError, "differ in length"),
        ({"coordinates": [(0, 0), (1, math.nan)]}, ValueError, r"coordinates\[1\]"),
        ({"coordinates": [("a", "b")]}, TypeError, "real numbers"),
        ({"coordinates": None, "lat_lon": [(91, 0)]}, ValueError, "a latitude"),
        ({"coordinates": None, "lat_lon": PLACES, "service_times": 5}, ValueError, "need a speed"),
        ({"distances": ROADS}, ValueError, "3 in coordinates, 4 in distances"),
        ({"distances": ROADS[:3]}, ValueError, "must be square"),
        ({"distances": -ROADS[:3, :3]}, ValueError, r"distances\[0, 1\] is -2"),
        ({"distances": np.ma.masked_equal(ROADS[:3, :3], 3)}, ValueError, r"distances\[1, 2\] is NaN"),
        ({"demands": [1, 1], "capacity": 5}, ValueError, "each of the 3 places"),
        ({"demands": [1, 1, 1], "capacity": 5}, ValueError, "the depot has demand 1"),
        ({"service_times": [1, 1, 1]}, ValueError, "the depot may have a window, but no load"),
        ({"demands": [0, -1, 1], "capacity": 5}, ValueError, "customer 1 has demand -1"),
        ({"demands": [0, math.nan, 1], "capacity": 5}, ValueError, "customer 1 has demand NaN"),
        ({"demands": [0, 6, 1], "capacity": 5}, ValueError, "above the capacity of 5"),
        ({"demands": [0, 10**400, 1], "capacity": 5}, ValueError, "too large"),
        ({"demands": 1, "capacity": math.nan}, ValueError, "capacity must be above 0"),
        ({"demands": 1}, TypeError, "need a capacity"),
        ({"demands": np.eye(3)[:, 1:], "capacity": 5}, ValueError, "2 kinds of load"),
        ({"time_windows": [None, (5, 1), None]}, ValueError, "closes at 1, before it opens at 5"),
        ({"vehicles": []}, ValueError, "0 kinds of vehicle"),
        ({"vehicles": [Vehicle(start=1)]}, ValueError, "there are only 1"),
        ({"vehicles": [Vehicle(fixed_cost=-1)]}, ValueError, "not between 0"),
        ({"vehicles": 1.5}, TypeError, "whole number"),
        ({"depots": [0, 1]}, TypeError, "at the front"),
        ({"speed": 0}, ValueError, "speed must be above 0"),
        ({"rounding": "up"}, ValueError, "rounding"),
    ],
)
def test_bad_arrays_are_refused_with_the_cause(keywords, kind, words):
    with pytest.raises(kind, match=words):
        Problem(**{"coordinates": PLACES} | keywords)


def test_a_remedy_is_named_as_a_keyword():
    table = pd.DataFrame({"name": ["Depot", "Mill"], "x": [0, 3], "y": 4, "kg": [0, 2], "floor": [0, 5]})
    for keywords, remedy in (
        ({}, "needs capacity=, what one vehicle can carry, or fleet="),
        ({"capacity": 5, "column": {"load": "Stk"}}, 'column= names "Stk"'),
        ({"capacity": 5, "max_duration": "8h"}, "max_duration= has a unit"),
        ({"capacity": 5, "max_stops": 0}, "invalid value '0' for max_stops="),
    ):
        with pytest.raises(ValueError, match=remedy) as raised:
            read(table, **keywords)
        assert "--" not in str(raised.value)
    with pytest.warns(gls_vrp.InputWarning, match='with column={"MEANING": "HEADING"};'):
        read(table, capacity=5)
    with pytest.raises(gls_vrp.NoPlanError, match="With partial=True, as many"):
        quick(Problem(coordinates=PLACES, demands=3, capacity=4, vehicles=1))


def test_bad_files_and_keywords_are_refused_with_the_cause():
    with pytest.raises(FileNotFoundError, match=r"cannot read none\.vrp") as raised:
        read("none.vrp")
    assert isinstance(raised.value, ValueError)
    with pytest.raises(ValueError, match="needs travel times"):
        read(TUESDAY / "stops.csv", capacity=900)
    with pytest.raises(ValueError, match="expected a speed in km/h"):
        read(TUESDAY / "stops.csv", speed=-4)
    with pytest.raises(TypeError, match="a path or a pandas table"):
        read(PLACES)
