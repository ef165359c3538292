"""Our own descent, called from Python. Its time includes converting and checking the routes."""

import time

import gls_vrp
from job import Answer, Instance, Job, Routes


def descend(job: Job, _: Instance) -> list[Answer]:
    problem = gls_vrp.read(job.path, rounding="nearest" if job.rounded else "none")
    descent = gls_vrp.Descent(problem, job.variant)

    def descend_from(start: Routes) -> Answer:
        began = time.thread_time()
        plan = descent.run(start, seed=job.seed)
        routes = plan.routes if plan.feasible else None
        return Answer(routes, time.thread_time() - began)

    descend_from(job.starts[0])  # Warms the caches.
    return [descend_from(start) for start in job.starts]
