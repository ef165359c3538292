"""The shipped scripts on a real Slurm. GLS_HOST names the binary."""

import json
import os
import re
from pathlib import Path

import duckdb
import pandas as pd
from conftest import Cluster

ROOT = Path(__file__).parents[2]
SUBMIT = ROOT / "slurm/submit.sh"
VARIANTS, STARTS = 510, 15
# A task has seconds of work, and is killed after its first file.
ARGUMENTS = (str(ROOT / "fixtures/descents/long-n151.vrp"), "--starts", str(STARTS))


def results(folder: Path) -> pd.DataFrame:
    rows = pd.read_parquet(folder / "descents").drop(columns="seconds")
    return rows.sort_values(["instance", "variant", "start"], ignore_index=True)


def submit(cluster: Cluster, folder: Path, tasks: str) -> tuple[str, Path]:
    """The array's job id and the report's log."""
    printed = cluster.run(SUBMIT, f"--array={tasks}", "3", folder, *ARGUMENTS)
    jobs = re.search(r"array job (\d+) and report job (\d+)", printed)
    assert jobs, printed
    return jobs[1], folder / f"logs/report-{jobs[2]}.log"


def test_a_killed_task_is_submitted_again(cluster: Cluster, tmp_path: Path) -> None:
    gls_host, folder, undisturbed = (
        os.environ["GLS_HOST"],
        tmp_path / "on slurm",
        tmp_path / "undisturbed",
    )

    # One task at a time, so that the first file shows task 0 at work.
    array, report = submit(cluster, folder, "0-2%1")
    cluster.wait_until(lambda: any(folder.glob("descents/*/*.parquet")), "task 0 has stored a unit")
    cluster.run("scancel", "--signal=KILL", "--full", f"{array}_0")
    cluster.wait_for_all_jobs()
    assert len(results(folder)) < VARIANTS * STARTS
    assert "incomplete" in report.read_text()

    array, report = submit(cluster, folder, "0")
    cluster.wait_for_all_jobs()
    assert "had the other" in (folder / f"logs/shard-{array}_0.log").read_text()
    assert "Pareto" in report.read_text()
    assert "incomplete" not in report.read_text()

    expected = json.loads(cluster.run(gls_host, "run", *ARGUMENTS, "--out", undisturbed, "--json"))
    found = json.loads(cluster.run(gls_host, "report", folder, "--json"))
    assert (found["pareto"], found["time_to_success"]) == (
        expected["pareto"],
        expected["time_to_success"],
    )
    pd.testing.assert_frame_equal(results(folder), results(undisturbed))

    query = """select instance, count(*), count(distinct variant), count(distinct heuristic), sum(work)
               from read_parquet(?) group by instance"""
    summary = duckdb.execute(query, [str(folder / "descents/*/*.parquet")]).fetchall()
    assert summary == [("long-n151", VARIANTS * STARTS, VARIANTS, 5, results(folder)["work"].sum())]
