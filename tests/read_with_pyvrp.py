"""Has PyVRP read our plans for a sample of each public set of days, and agree that they are sound.

GLS_HOST names the binary, and DAYS_DIR the folder with the sets.
"""

import json
import os
import subprocess
import tempfile
from pathlib import Path

import numpy as np
import pyvrp

# Each set's rounding. Unrounded numbers are given to PyVRP in millionths, cut off so that its rounding
# alone can make no plan late.
SETS = {"VRPTW": "dimacs", "HFVRP": "none", "MDVRPTW": "none", "PCVRPTW": "dimacs", "SDVRPTW": "none"}
SCALES = {"dimacs": 10, "none": 1_000_000}
SAMPLE = 2


def compare(instance: Path, rounding: str, solution_file: Path) -> None:
    flags = ["--rounding", rounding, "--iterations=20000", "--json", f"--output={solution_file}"]
    printed = subprocess.run(
        [os.environ["GLS_HOST"], "solve", instance, *flags], check=True, capture_output=True
    )
    ours = json.loads(printed.stdout)

    scale = SCALES[rounding]
    data = pyvrp.read(instance, lambda values: (scale * np.asarray(values)).astype(np.int64))
    solution = pyvrp.read_solution(solution_file, data)
    assert solution.is_feasible(), instance
    theirs = pyvrp.CostEvaluator([0], 0, 0).cost(solution) / scale
    assert abs(theirs - ours["cost"]) <= 1e-6 * theirs, (instance, theirs, ours["cost"])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name, rounding in SETS.items():
            instances = sorted(Path(os.environ["DAYS_DIR"], name).glob("*.vrp"))
            assert len(instances) >= SAMPLE, name
            for instance in instances[:: len(instances) // SAMPLE][:SAMPLE]:
                compare(instance, rounding, Path(scratch, "plan.sol"))
    print("PyVRP reads our plans, finds them feasible and agrees on their costs")
