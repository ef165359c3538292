"""The commands of the walk-throughs, as a reader would type them. GLS_HOST names the binary."""

import os
import shutil
import subprocess
from pathlib import Path

import pandas as pd

from readme import ROOT, blocks


def follow(page: str, folder: Path, **variables: str) -> str:
    """Runs a page's shell commands in one bash, and gives all that they print."""
    path = f"{Path(os.environ['GLS_HOST']).parent}{os.pathsep}{os.environ['PATH']}"
    command = ["bash", "-euo", "pipefail", "-c", "exec 2>&1\n" + "".join(blocks("sh", page))]
    result = subprocess.run(
        command,
        cwd=folder,
        env=os.environ | variables | {"PATH": path},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 0, result.stdout
    return result.stdout


def test_a_planner_gets_from_workbook_to_page(tmp_path: Path) -> None:
    (tmp_path / "fixtures").symlink_to(ROOT / "fixtures")
    page = "docs/for-planners.md"
    (understood,) = blocks("text", page)
    assert understood in follow(page, tmp_path)
    assert "left out" in (tmp_path / "plan.html").read_text(encoding="utf-8").lower()


def test_a_researcher_gets_from_instances_to_report(tmp_path: Path) -> None:
    # The clone comes from a local repository with the public one's layout, so that no network is needed.
    mirror = tmp_path / "mirror"
    shutil.copytree(Path(os.environ["CVRPLIB_DIR"]) / "X", mirror / "CVRP")
    for command in ["init -q", "add .", "-c user.name=test -c user.email= commit -qm instances"]:
        subprocess.run(["git", *command.split()], cwd=mirror, check=True)
    redirect = {
        "GIT_CONFIG_COUNT": "1",
        "GIT_CONFIG_KEY_0": f"url.{mirror.as_uri()}.insteadOf",
        "GIT_CONFIG_VALUE_0": "https://github.com/PyVRP/Instances",
    }
    printed = follow("docs/for-researchers.md", tmp_path, **redirect)
    assert "13 variants on 13 instances, from 100 starts each" in printed
    page = (tmp_path / "study/report/index.html").read_text(encoding="utf-8")
    for heading in ["Pareto set", "Effect of each design choice", "Work and seconds side by side"]:
        assert f"<h3>{heading}</h3>" in page
    assert pd.read_csv(tmp_path / "study/report/all/instances.csv")["target_gap"].between(0, 0.1).all()
