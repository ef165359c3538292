"""Installs the last commit in each way that a stranger might, and uses it outside the checkout."""

import json
import os
import shutil
import subprocess
import sys
import tarfile
import tomllib
from pathlib import Path

import pytest

from readme import ROOT, blocks

WORKSPACE = tomllib.loads((ROOT / "Cargo.toml").read_text(encoding="utf-8"))["workspace"]
VERSION = WORKSPACE["package"]["version"]
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()
# With the workspace's settings and target folder, most dependencies are built already.
SHARED_BUILD = [
    f"--target-dir={TARGET}",
    '--config=profile.dev.debug="line-tables-only"',
    '--config=profile.dev.package."*".debug=false',
]


def run(*command: str | Path, cwd: Path) -> str:
    return subprocess.run(command, cwd=cwd, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


@pytest.fixture(autouse=True)
def pinned_toolchain(monkeypatch: pytest.MonkeyPatch) -> None:
    """Outside the checkout, rustup would take the machine's default."""
    pinned = tomllib.loads((ROOT / "rust-toolchain.toml").read_text(encoding="utf-8"))
    monkeypatch.setenv("RUSTUP_TOOLCHAIN", pinned["toolchain"]["channel"])


@pytest.fixture
def clone(tmp_path: Path) -> Path:
    run("git", "clone", "--quiet", ROOT, "gls", cwd=tmp_path)
    return tmp_path / "gls"


def install(*source: str | Path, folder: Path) -> Path:
    run("cargo", "install", "--locked", "--debug", "--root", folder, *SHARED_BUILD, *source, cwd=folder)
    return folder / "bin" / "gls-host"


def check_in_empty_folder(host: Path, folder: Path) -> None:
    folder.mkdir()
    variant = "all:fi:vnd:weak"
    report = json.loads(run(host, "run", "--starts=1", "--variant", variant, "--json", cwd=folder))
    assert report["pareto"] == [variant]
    assert variant in (folder / report["run"]["folder"] / "report/index.html").read_text(encoding="utf-8")

    run(host, "generate", "x", "--customers=30", "--out=a.vrp", cwd=folder)
    solved = json.loads(run(host, "solve", "a.vrp", "--iterations=500", "--json", cwd=folder))
    assert solved["feasible"]
    assert sorted(stop for route in solved["routes"] for stop in route) == list(range(1, 31))


def test_install_from_git(tmp_path: Path) -> None:
    commit = run("git", "rev-parse", "HEAD", cwd=ROOT).strip()
    host = install("--git", ROOT.as_uri(), "--rev", commit, "gls-host", folder=tmp_path)
    check_in_empty_folder(host, tmp_path / "empty")


def test_install_from_the_packaged_crates(clone: Path, tmp_path: Path) -> None:
    # Installing them is the verification.
    names = ("core", "plan", "host")
    packages = [f"--package=gls-{name}" for name in names]
    run("cargo", "package", "--locked", "--no-verify", "--target-dir=target", *packages, cwd=clone)
    core, plan, host = (tmp_path / f"gls-{name}-{VERSION}" for name in names)
    for crate in (core, plan, host):
        with tarfile.open(clone / "target" / "package" / f"{crate.name}.crate") as archive:
            archive.extractall(tmp_path, filter="data")
        # Packaged files all bear one old date, so Cargo would take an earlier run's build for theirs.
        for file in crate.rglob("*"):
            file.touch()
        for name in ("README.md", "LICENSE-MIT", "LICENSE-APACHE"):
            assert (crate / name).read_bytes() == (clone / name).read_bytes()
    shutil.rmtree(clone)

    # The unpacked crates stand in for the registry's. All else stays as the package's lock file has it.
    patches = [
        f'--config=patch.crates-io.gls-core.path="{core}"',
        f'--config=patch.crates-io.gls-plan.path="{plan}"',
    ]
    run("cargo", "update", "gls-core", "gls-plan", *patches, cwd=host)
    check_in_empty_folder(install("--path", host, *patches, folder=tmp_path), tmp_path / "empty")


def run_in_new_crate(page: str, clone: Path) -> list[str]:
    """The lines that a page's Rust program prints."""
    run("cargo", "new", "--vcs=none", "planner", cwd=clone.parent)
    crate = clone.parent / "planner"
    (dependencies,) = blocks("toml", page)
    manifest = crate / "Cargo.toml"
    manifest.write_text(manifest.read_text().replace("[dependencies]\n", dependencies))
    (crate / "src" / "main.rs").write_text("".join(blocks("rust", page)))
    shutil.copy(clone / "Cargo.lock", crate)
    return run("cargo", "run", *SHARED_BUILD, cwd=crate).splitlines()


def test_a_new_crate_runs_the_readme_example(clone: Path) -> None:
    routes = map(json.loads, run_in_new_crate("README.md", clone))
    assert sorted(map(sorted, routes)) == [[1, 2], [3]]


def test_a_new_crate_runs_the_walkthrough_for_engineers(clone: Path) -> None:
    lines = [line.split(": ") for line in run_in_new_crate("docs/for-engineers.md", clone)]
    assert [step for step, _ in lines] == ["after one descent", "at the deadline", "after the changes"]
    assert all(int(cost) > 0 for _, cost in lines)


@pytest.mark.parametrize("way", ["wheel", "archive", "git"])
def test_install_the_python_package(
    way: str, clone: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setenv("CARGO_TARGET_DIR", str(TARGET))
    monkeypatch.setenv("MATURIN_PEP517_ARGS", "--profile=dev --locked")
    if way == "archive":
        run("maturin", "sdist", "--out", tmp_path, cwd=clone)
        # Maturin takes the other members out of the workspace, and so the lock file no longer matches.
        monkeypatch.setenv("MATURIN_PEP517_ARGS", "--profile=dev")
    files = {"wheel": (TARGET / "wheels").glob("*-cp310-abi3-*.whl"), "archive": tmp_path.glob("*.tar.gz")}
    (source,) = files.get(way, [f"git+{ROOT.as_uri()}"])
    shutil.rmtree(clone)
    run(sys.executable, "-m", "venv", "fresh", cwd=tmp_path)
    programs = tmp_path / "fresh" / "bin"
    run(programs / "pip", "install", "--quiet", "--no-cache-dir", source, cwd=tmp_path)
    installed = json.loads(run(programs / "pip", "list", "--format=json", cwd=tmp_path))
    assert {package["name"] for package in installed} - {"pip", "setuptools"} == {"gls-vrp", "numpy"}

    folder = tmp_path / "empty"
    check_in_empty_folder(programs / "gls-host", folder)
    script = "import gls_vrp as g; print(g.solve(g.read('a.vrp'), iterations=500, seed=7, threads=1).routes)"
    flags = ["--iterations=500", "--seed=7", "--threads=1", "--json"]
    expected = json.loads(run(os.environ["GLS_HOST"], "solve", "a.vrp", *flags, cwd=folder))["routes"]
    assert json.loads(run(programs / "python", "-c", script, cwd=folder)) == expected
