"""`gls-plan` names settings, and only a front end turns them into flags or keywords."""

import inspect
import os
import re
import subprocess
import tomllib
from pathlib import Path

from gls_vrp import read, solve

HOST = Path(__file__).parents[2] / "host"
FLAG = r"(?<![\w-])--[a-z][a-z-]+"


def test_the_library_names_no_flag_and_has_no_untyped_errors():
    files = list((HOST / "plan" / "src").rglob("*.rs"))
    assert len(files) > 50
    assert [(file.name, flag) for file in files for flag in re.findall(FLAG, file.read_text("utf-8"))] == []
    assert "anyhow" not in tomllib.loads((HOST / "plan" / "Cargo.toml").read_text("utf-8"))["dependencies"]


def test_every_setting_is_a_flag_and_a_keyword_that_exist():
    flags = set(re.findall(FLAG, (HOST / "src" / "flags.rs").read_text("utf-8")))
    assert len(flags) > 15
    usage = subprocess.check_output([os.environ["GLS_HOST"], "solve", "--help"], encoding="utf-8")
    assert flags <= set(re.findall(FLAG, usage))
    keywords = {keyword for function in (read, solve) for keyword in inspect.signature(function).parameters}
    assert {flag.removeprefix("--").replace("-", "_") for flag in flags} <= keywords
