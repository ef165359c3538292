"""HGS-CVRP, through hygese."""

import hygese

from job import Answer, Instance, Job, timed


def solve(job: Job, instance: Instance) -> Answer:
    data = instance.as_dict()
    if instance.has_matrix:
        data["distance_matrix"] = instance.matrix() / instance.scale
    if instance.length_limit is not None:
        data["duration_limit"] = instance.length_limit
        data["service_times"] = [0.0] + [instance.service_time] * (len(instance.demands) - 1)
    solver = hygese.Solver(hygese.AlgorithmParameters(timeLimit=job.budget, seed=job.seed), verbose=False)
    result, seconds = timed(lambda: solver.solve_cvrp(data, rounding=instance.rounded))
    return Answer(result.routes or None, seconds)
