"""The README's examples. Run as a program, this carries out all its shell commands in the checkout."""

import os
import re
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def blocks(language: str, page: str = "README.md") -> list[str]:
    text = (ROOT / page).read_text(encoding="utf-8")
    found = re.findall(r"^```(\w*)\n(.*?)^```$", text, re.DOTALL | re.MULTILINE)
    untested = {kind for kind, _ in found} - {"sh", "toml", "rust", "python", "text", "csv"}
    assert not untested, f"nothing runs the blocks of kind {untested} in {page}"
    return [code for kind, code in found if kind == language]


def run_commands(install_root: Path) -> None:
    script = "".join(blocks("sh"))
    # CI leaves these two to the README.
    for command in ("cargo host run", "cargo test"):
        assert re.search(rf"^{command} *(#.*)?$", script, re.MULTILINE), f"the README lacks `{command}`"
    path = f"{install_root / 'bin'}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"CARGO_INSTALL_ROOT": str(install_root), "PATH": path}
    subprocess.run(["bash", "-euxo", "pipefail", "-c", script], cwd=ROOT, env=environment, check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        run_commands(Path(scratch))
