"""commiv. It takes iterations, so untimed short runs first find how many fill the budget."""

import commiv
import numpy as np

from job import Answer, Instance, Job, UnsupportedError, timed


def solve(job: Job, instance: Instance) -> Answer:
    if instance.length_limit is not None:
        raise UnsupportedError("takes no route-length limit")
    matrix = instance.matrix().astype(np.uint32)

    def run(iterations: int) -> Answer:
        result, seconds = timed(
            lambda: commiv.solve_cvrp(
                matrix, instance.demands, instance.capacity, seed=job.seed, iters=iterations, threads=1
            )
        )
        return Answer(result.routes, seconds)

    set_up = min(run(1).seconds for _ in range(2))
    iterations = 1_000
    while (searching := run(iterations).seconds - set_up) < min(job.budget / 4, 1.0):
        iterations *= 2
    # A slow spell during calibration must not rob it of its budget.
    for _ in range(3):
        iterations = max(1, round(iterations * (job.budget - set_up) / searching))
        answer = run(iterations)
        searching = answer.seconds - set_up
        if answer.seconds >= 0.9 * job.budget or searching <= 0:
            break
    return answer
