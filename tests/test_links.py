"""Every link between the project's pages leads to a file, and to a heading in it."""

import re
import subprocess
from pathlib import Path

from readme import ROOT


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_no_link_is_broken() -> None:
    names = subprocess.check_output(["git", "ls-files", "*.md"], cwd=ROOT, encoding="utf-8").split()
    links = [
        (ROOT / name, link)
        for name in names
        for link in re.findall(r'(?:\]\(|src=")([^)":]+)[)"]', (ROOT / name).read_text(encoding="utf-8"))
    ]
    assert len(links) > 50
    for page, link in links:
        file, _, anchor = link.partition("#")
        target = page.parent / file if file else page
        assert target.exists() and (not anchor or anchor in anchors(target)), f"{page.name} links to {link}"
