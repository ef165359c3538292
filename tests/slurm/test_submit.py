"""What submit.sh refuses before it asks Slurm."""

import os
import subprocess
from pathlib import Path

import pytest

SUBMIT = Path(__file__).parents[2] / "slurm/submit.sh"


def submit(tasks: str, folder: Path) -> subprocess.CompletedProcess[str]:
    """With a binary that fails, so that a range which passes ends with exit code 1."""
    command = [SUBMIT, f"--array={tasks}", "10", folder / "study"]
    return subprocess.run(command, env=os.environ | {"GLS_HOST": "false"}, capture_output=True, text=True)


@pytest.mark.parametrize("tasks", ["10", "1-10", "0-3,12", "0-10:5", "0-19%2", "5-2", "", "1,,2", "x", "010"])
def test_tasks_beyond_the_shards_are_refused(tasks: str, tmp_path: Path) -> None:
    result = submit(tasks, tmp_path)
    assert (result.returncode, "numbered 0 to 9" in result.stderr) == (2, True)


@pytest.mark.parametrize("tasks", ["9", "0-9", "0,2,08", "0-10:3", "0-9%2"])
def test_tasks_within_the_shards_pass(tasks: str, tmp_path: Path) -> None:
    result = submit(tasks, tmp_path)
    assert (result.returncode, result.stderr) == (1, "")
