"""PyVRP's solver, and its local search alone. It numbers customers from 0."""

import time
from functools import partial
from typing import Any

import numpy as np
import pyvrp
from pyvrp.search import OPERATORS, LocalSearch, compute_neighbours
from pyvrp.stop import MaxRuntime

from job import Answer, Instance, Job, Routes, timed

# Vehicles beyond those of the largest start. Each idle one costs the local search time.
SPARE_VEHICLES = 3
# PyVRP's names for ours. "exact" keeps three decimals.
ROUNDINGS = {"nearest": "round", "none": "exact", "dimacs": "dimacs"}


def problem_data(instance: Instance, vehicles: int) -> pyvrp.ProblemData:
    matrix = instance.matrix()
    fleet = pyvrp.VehicleType(vehicles, [instance.capacity])
    durations = np.zeros_like(matrix)
    if instance.length_limit is not None:
        shift = round(instance.length_limit * instance.scale)
        fleet = pyvrp.VehicleType(vehicles, [instance.capacity], shift_duration=shift)
        durations = matrix
    service = round(instance.service_time * instance.scale)
    clients = [
        pyvrp.Client(node, [instance.demands[node]], service_duration=service)
        for node in range(1, len(instance.demands))
    ]
    locations = [pyvrp.Location(x, y) for x, y in instance.points()]
    # PyVRP annotates its arrays in a way that NumPy does not know.
    tables: list[Any] = [matrix, durations]
    return pyvrp.ProblemData(locations, clients, [pyvrp.Depot(0)], [fleet], tables[:1], tables[1:])


def routes_of(solution: pyvrp.Solution) -> Routes | None:
    if not solution.is_feasible():
        return None
    return [[stop.idx + 1 for stop in route if stop.is_client()] for route in solution.routes()]


def solve(job: Job, instance: Instance) -> Answer:
    data = problem_data(instance, vehicles=len(instance.demands) - 1)
    result, seconds = timed(lambda: pyvrp.solve(data, MaxRuntime(job.budget), job.seed, collect_stats=False))
    return Answer(routes_of(result.best), seconds)


def solve_day(job: Job) -> Answer:
    data = pyvrp.read(job.path, ROUNDINGS[str(job.day_rounding)])
    result, seconds = timed(lambda: pyvrp.solve(data, MaxRuntime(job.budget), job.seed, collect_stats=False))
    if not result.is_feasible():
        return Answer(None, seconds)
    # The name of a vehicle type lists its vehicles.
    free = [map(int, kind.name.split(",")) for kind in data.vehicle_types()]
    routes: Routes = [[] for _ in range(data.num_vehicles)]
    for route in result.best.routes():
        stops = [stop.idx + data.num_depots for stop in route if stop.is_client()]
        routes[next(free[route.vehicle_type()])] = stops
    return Answer(routes, seconds)


def descend(job: Job, instance: Instance) -> list[Answer]:
    data = problem_data(instance, vehicles=max(map(len, job.starts)) + SPARE_VEHICLES)
    search = LocalSearch(data, pyvrp.RandomNumberGenerator(seed=job.seed), compute_neighbours(data))
    for operator in OPERATORS:
        if operator.supports(data):
            search.add_operator(operator(data))
    # No move saves this much, so the search stays feasible like ours.
    penalty = 10.0 * float(data.distance_matrix(0).max())
    evaluator = pyvrp.CostEvaluator([penalty], penalty, penalty)

    def descend_from(start: Routes) -> Answer:
        solution = pyvrp.Solution(data, [[customer - 1 for customer in route] for route in start])
        result, seconds = timed(partial(search, solution, evaluator, exhaustive=True), time.thread_time)
        return Answer(routes_of(result), seconds)

    descend_from(job.starts[0])  # Warms the caches.
    return [descend_from(start) for start in job.starts]
