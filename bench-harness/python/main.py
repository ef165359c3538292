"""Runs one peer for the harness: `main.py PEER JOB_JSON`, or `main.py versions PACKAGE...`.

The last line of standard output is the reply, in JSON. Only the peer that is asked for gets imported.
"""

import importlib
import json
import platform
import sys
from dataclasses import asdict
from importlib.metadata import version
from pathlib import Path

from job import Instance, Job, UnsupportedError


def reply(command: str, arguments: list[str]) -> object:
    if command == "versions":
        return {"python": platform.python_version()} | {package: version(package) for package in arguments}
    adapter = importlib.import_module(f"run_{command}")
    job = Job(**json.loads(Path(arguments[0]).read_text()))
    try:
        if job.day_rounding is not None:
            if not hasattr(adapter, "solve_day"):
                raise UnsupportedError("the adapter takes no time windows or fleets")
            answers = [adapter.solve_day(job)]
        elif job.starts:
            answers = adapter.descend(job, Instance(job))
        else:
            answers = [adapter.solve(job, Instance(job))]
    except UnsupportedError as error:
        return {"unsupported": str(error)}
    return {"answers": [asdict(answer) for answer in answers]}


if __name__ == "__main__":
    print("\n" + json.dumps(reply(sys.argv[1], sys.argv[2:])))
