"""No Rust files import each other in a circle."""

import subprocess
from pathlib import Path

import pytest

from imports import circles
from readme import ROOT


def test_the_project_has_no_circle() -> None:
    names = subprocess.check_output(["git", "ls-files", "*.rs"], cwd=ROOT, encoding="utf-8").split()
    assert len(names) > 100
    report = "\n\n".join(
        "\n".join(f"{file.relative_to(ROOT)} imports {target.relative_to(ROOT)}" for file, target in circle)
        for circle in circles([ROOT / name for name in names])
    )
    if report:
        pytest.fail(f"these files import each other in a circle:\n\n{report}")


def importers_in_circles(folder: Path, sources: dict[str, str]) -> list[list[str]]:
    (folder / "b").mkdir()
    for name, text in sources.items():
        (folder / name).write_text(text)
    return [[file.name for file, _ in circle] for circle in circles([folder / name for name in sources])]


@pytest.mark.parametrize(
    ("code", "is_circle"),
    [
        ("use crate::a::A;", True),
        ("use super::super::{a::{A as Other}, b};", True),
        ("use crate::A;", True),
        ("use crate::a::{self}; fn f(_: a::A) {}", True),
        ("use crate::*; fn f(_: A) {}", True),
        ("pub use crate::A; fn f(_: A) {}", True),
        ("""fn f() { println!("{}{}", '"', crate::A::NAME) }""", True),
        ("mod inner { use super::super::super::A; }", True),
        ("use crate::Root;", False),
        ("use crate::*;", False),
        ("pub(crate) use crate::A;", False),
        ('const S: &str = r#"" crate::A "#; // crate::A', False),
        ("#[cfg(test)] mod tests { use crate::A; }", False),
    ],
)
def test_a_circle_is_found_however_it_is_written(tmp_path: Path, code: str, is_circle: bool) -> None:
    """`a.rs` imports `b/c.rs` through a re-export, and the code in `b/c.rs` may close the circle."""
    sources = {
        "lib.rs": "mod a; mod b; pub use a::A; struct Root;",
        "a.rs": "use crate::b::C; pub struct A;",
        "b/mod.rs": "mod c; pub use self::c::C;",
        "b/c.rs": f"pub struct C; {code}",
    }
    assert importers_in_circles(tmp_path, sources) == ([["a.rs", "c.rs"]] if is_circle else [])


def test_two_modules_form_a_circle_even_if_their_files_do_not(tmp_path: Path) -> None:
    sources = {
        "lib.rs": "mod a; mod b;",
        "a.rs": "use crate::b::low::Low; pub struct A;",
        "b/mod.rs": "mod high; pub mod low;",
        "b/high.rs": "use crate::a::A;",
        "b/low.rs": "pub struct Low;",
    }
    assert importers_in_circles(tmp_path, sources) == [["a.rs", "high.rs"]]
