"""One real campaign for all tests: enough instances for the normal approximation, in two sets."""

import os
import subprocess
from collections.abc import Callable
from itertools import product
from pathlib import Path

import pytest

HOSTILE_NAMES = ["<script>", "<img src=x onerror=document.title='run'>", "=1+1", "a_b%"]
CHOICES = [["all", "2/2*/rel/ex"], ["fi", "r-10-fi", "bi"], ["composite", "vnd"], ["strong", "weak"]]


@pytest.fixture(scope="session")
def host() -> Callable[..., str]:
    """Runs the binary that GLS_HOST names, and gives its standard output."""

    def run(*arguments: object) -> str:
        command = [os.environ["GLS_HOST"], *map(str, arguments)]
        return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout

    return run


@pytest.fixture(scope="session")
def campaign(host: Callable[..., str], tmp_path_factory: pytest.TempPathFactory) -> Path:
    folder = tmp_path_factory.mktemp("campaign")
    names = [*HOSTILE_NAMES, *(f"X-n{number}" for number in range(56))]
    for seed, name in enumerate(names):
        lines = host("generate", "x", "--customers", 30, "--seed", seed).splitlines()
        # Without a NAME, an instance is called after its file.
        (folder / f"{name}.vrp").write_text("\n".join(line for line in lines if not line.startswith("NAME")))
    variants = [f"--variant={':'.join(parts)}" for parts in product(*CHOICES)]
    host("run", folder, "--starts", 25, "--out", folder / "study", *variants)
    return folder / "study"
