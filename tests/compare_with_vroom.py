"""Solves problems of our own making with `gls-host` and pyvroom, and holds our plans to VROOM's rules."""

import json
import math
import os
import random
import subprocess
import tempfile
from itertools import pairwise
from pathlib import Path

import vroom

SHAPES = ["windows", "short of vans", "priorities", "open", "costs", "setups", "travel limit", "unix times"]
SEEDS = range(3)


def make(shape, seed, jobs=40):
    draw = random.Random(f"{shape}{seed}")
    places = [(draw.uniform(0, 30e3), draw.uniform(0, 30e3)) for _ in range(jobs + 2)]
    metres = [[round(math.dist(a, b) * draw.uniform(1.2, 1.4)) for b in places] for a in places]
    epoch = 1_800_000_000 if shape == "unix times" else 0
    problem = {"jobs": [], "vehicles": []}
    problem["matrices"] = {"car": {"durations": [[way // 11 for way in row] for row in metres]}}
    if shape != "open":
        problem["matrices"]["car"]["distances"] = metres
    for index in range(jobs):
        opens = epoch + draw.randrange(8, 14) * 3600
        job = {"id": 100 + 3 * index, "location_index": index + 2, "service": draw.choice([300, 600])}
        job |= {"delivery": [draw.randint(1, 9), 1], "pickup": [draw.choice([0, 0, 4]), 0]}
        job |= {"time_windows": [[opens, opens + 7200]]} if index % 4 else {}
        job |= {"skills": [7]} if index % 9 == 0 else {}
        job |= {"priority": draw.choice([0, 0, 10, 55, 100])} if shape == "priorities" else {}
        job |= {"setup": 240, "description": f"<job {index}>"} if shape == "setups" else {}
        problem["jobs"].append(job)
    for index in range(3 if shape in ("short of vans", "priorities") else 7):
        vehicle = {"id": 50 - index, "start_index": index % 2, "end_index": 0, "capacity": [45, 12]}
        vehicle |= {"skills": [7] * (index < 2), "time_window": [epoch + 7 * 3600, epoch + 17 * 3600]}
        if shape == "open":
            del vehicle["end_index" if index % 3 else "start_index"]
            vehicle |= {"max_tasks": 7, "speed_factor": 0.8}
        if shape == "costs":
            vehicle["costs"] = {"fixed": 900 * (index % 3), "per_hour": 1800, "per_km": 40 + 10 * (index % 2)}
            vehicle["max_distance"] = 90_000
        if shape == "travel limit":
            vehicle["max_travel_time"] = 6000
        problem["vehicles"].append(vehicle)
    return problem


def check_route(problem, route):
    """Drives the route by the rules of VROOM's API document, and gives its cost."""
    vehicle = next(vehicle for vehicle in problem["vehicles"] if vehicle["id"] == route["vehicle"])
    jobs = {job["id"]: job for job in problem["jobs"]}
    matrices, steps = problem["matrices"]["car"], route["steps"]
    tasks = [jobs[step["id"]] for step in steps if step["type"] == "job"]
    indices = [task["location_index"] for task in tasks]
    indices = [vehicle.get("start_index", indices[0]), *indices, vehicle.get("end_index", indices[-1])]
    assert [step["location_index"] for step in steps] == indices
    # With a speed factor, VROOM rounds each trip to seconds.
    slack = len(steps) if "speed_factor" in vehicle else 0
    load = [sum(task["delivery"][kind] for task in tasks) for kind in range(2)]
    assert route["delivery"] == load
    time, driven, metres = steps[0]["arrival"], 0, 0
    assert time >= vehicle["time_window"][0]
    for last, step in pairwise([None, *steps]):
        if last:
            arc = matrices["durations"][last["location_index"]][step["location_index"]]
            time, driven = (value + arc / vehicle.get("speed_factor", 1) for value in (time, driven))
            if "distances" in matrices:
                metres += matrices["distances"][last["location_index"]][step["location_index"]]
                assert step.get("distance", metres) == metres
        assert abs(step["arrival"] - time) <= slack and abs(step["duration"] - driven) <= slack
        if step["type"] == "job":
            job = jobs[step["id"]]
            opens, closes = job.get("time_windows", [[0, math.inf]])[0]
            assert time <= closes + slack and set(job.get("skills", [])) <= set(vehicle["skills"])
            assert abs(step["waiting_time"] - max(0, opens - time)) <= slack
            assert (step["setup"], step["service"]) == (job.get("setup", 0), job["service"])
            assert step.get("description") == job.get("description")
            time = max(time, opens) + step["setup"] + step["service"]
            load = [
                have - off + on for have, off, on in zip(load, job["delivery"], job["pickup"], strict=True)
            ]
        assert step["load"] == load and all(map(int.__le__, load, vehicle["capacity"]))
    assert time <= vehicle["time_window"][1] + slack and len(tasks) <= vehicle.get("max_tasks", math.inf)
    assert driven <= vehicle.get("max_travel_time", math.inf) and metres <= vehicle.get(
        "max_distance", math.inf
    )
    costs = {"fixed": 0, "per_hour": 3600, "per_km": 0} | vehicle.get("costs", {})
    return costs["fixed"] + costs["per_hour"] * driven / 3600 + costs["per_km"] * metres / 1000


def rank(plan):
    return -plan["summary"]["priority"], plan["summary"]["unassigned"], plan["summary"]["cost"]


def host(*arguments):
    command = [os.environ["GLS_HOST"], *map(str, arguments)]
    return json.loads(subprocess.run(command, check=True, capture_output=True).stdout)


def compare(shape, seed, folder):
    problem, path = make(shape, seed), folder / "problem.json"
    path.write_text(json.dumps(problem))
    ours = host("solve", path, "--format", "vroom", "--iterations", 100_000, "--threads", 1)
    solution = vroom.Input.from_json(path).solve(exploration_level=5, nb_threads=2)
    solution.to_json(folder / "theirs.json")
    theirs = json.loads((folder / "theirs.json").read_text())
    for plan in (ours, theirs):
        for route in plan["routes"]:
            assert abs(check_route(problem, route) - route["cost"]) <= 2
        served = [step["id"] for route in plan["routes"] for step in route["steps"] if step["type"] == "job"]
        assert sorted(served + [job["id"] for job in plan["unassigned"]]) == [
            job["id"] for job in problem["jobs"]
        ]
    # The API document promises distances if the problem has them, but pyvroom leaves them out.
    promised = {"distance"} if "distances" in problem["matrices"]["car"] else set()
    assert set(theirs["summary"]) - {"computing_times"} | promised == set(ours["summary"])
    assert set(theirs["routes"][0]) | promised == set(ours["routes"][0])
    for kind in ("start", "job", "end"):
        keys = [
            {
                key
                for route in plan["routes"]
                for step in route["steps"]
                if step["type"] == kind
                for key in step
            }
            for plan in (theirs, ours)
        ]
        assert keys[0] | promised == keys[1], keys
    checked = host("check", path, folder / "theirs.json", "--json")
    assert abs(checked["cost"] - theirs["summary"]["cost"]) <= len(theirs["routes"]) + 1
    print(f"{shape} {seed}: ours {rank(ours)}, VROOM's {rank(theirs)}")
    *served, cost = rank(theirs)
    return rank(ours) <= (*served, cost * 1.001), rank(ours) < (*served, cost * 0.999)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        outcomes = [compare(shape, seed, Path(scratch)) for shape in SHAPES for seed in SEEDS]
    as_good, better = map(sum, zip(*outcomes, strict=True))
    print(f"Of {len(outcomes)} plans, {as_good} rank as high as VROOM's, and {better} higher.")
    assert as_good >= 0.9 * len(outcomes)
