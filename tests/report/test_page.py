"""The report's page in headless Chromium."""

import shutil
from collections.abc import Iterator
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import CHOICES, HOSTILE_NAMES
from playwright.sync_api import Browser, Locator, Page, sync_playwright


@pytest.fixture(scope="module")
def browser() -> Iterator[Browser]:
    path = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    assert path, "these tests need Chromium on PATH"
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser: Browser, campaign: Path, tmp_path: Path) -> Iterator[Page]:
    """The page, away from its folder. It may raise no error and ask for no other file."""
    address = Path(shutil.copy(campaign / "report" / "index.html", tmp_path)).as_uri()
    page = browser.new_page(offline=True)
    events: list[str] = []
    page.on("request", lambda request: events.append(request.url))
    page.on("console", lambda message: events.append(message.text))
    page.on("pageerror", lambda error: events.append(error.message))
    page.goto(address)
    yield page
    page.close()
    assert events == [address]


def table(page: Page, name: str) -> Locator:
    return page.locator(f"[data-table={name}]").first


def column(block: Locator, heading: str) -> list[str]:
    place = block.locator("th").all_text_contents().index(heading) + 1
    return block.locator(f"tbody tr:visible td:nth-child({place})").all_text_contents()


def sort_by(block: Locator, heading: str) -> list[str]:
    block.get_by_role("button", name=heading).click()
    return column(block, heading)


def test_numbers_sort_by_value_in_both_directions(page: Page) -> None:
    variants = table(page, "variants")
    before = dict(zip(column(variants, "variant"), column(variants, "mean rank"), strict=True))
    ascending = sorted(before.values(), key=float)
    assert ascending != sorted(before.values()), "sorting as text would pass too"
    assert sort_by(variants, "mean rank") == ascending
    assert sort_by(variants, "mean rank") == ascending[::-1]
    assert [before[name] for name in column(variants, "variant")] == ascending[::-1]


def test_empty_cells_sort_last(page: Page) -> None:
    variants = table(page, "variants")
    dominated = column(variants, "Pareto").count("no")
    for descending in (False, True):
        cells = sort_by(variants, "p-value")
        assert set(cells[dominated:]) == {"–"}
        values = [float(cell) for cell in cells[:dominated]]
        assert values == sorted(values, reverse=descending)


def test_the_filter_matches_whole_options_and_survives_sorting(page: Page) -> None:
    variants = table(page, "variants")
    variants.get_by_label("Filter").fill("fi VND wea")
    assert sort_by(variants, "variant") == ["2/2*/rel/ex:fi:vnd:weak", "all:fi:vnd:weak"]
    assert variants.locator("output").text_content() == "2 of 24"
    variants.get_by_label("Filter").fill("")
    assert len(column(variants, "variant")) == 24


def test_hostile_names_stay_text(page: Page) -> None:
    assert set(HOSTILE_NAMES) <= set(column(table(page, "instances"), "instance"))
    assert page.locator("script").count() == 1
    assert page.title() != "run"


@pytest.mark.parametrize("width", [360, 1366])
def test_nothing_sticks_out(page: Page, width: int) -> None:
    page.set_viewport_size({"width": width, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    cut_off = """texts => texts.filter(text => {
        const [own, frame] = [text, text.ownerSVGElement].map(element => element.getBoundingClientRect());
        return own.left < frame.left || own.right > frame.right || own.bottom > frame.bottom;
    }).map(text => text.textContent)"""
    assert page.locator("svg text").count() > 100
    assert page.locator("svg text").evaluate_all(cut_off) == []


def test_each_figure_is_also_a_well_formed_file(page: Page, campaign: Path) -> None:
    files = campaign.glob("report/*/*.svg")
    titles = [ElementTree.parse(file).findtext("{*}title", "") for file in files]
    assert len(titles) == 3 * 6
    assert sorted(titles) == sorted(page.locator("svg title").all_text_contents())


def test_an_option_has_one_colour_in_all_figures(campaign: Path) -> None:
    """A legend's stroke and a bar lie just above the baseline of their label."""
    colours: dict[str, set[str]] = {}
    for file in [*campaign.glob("report/*/profiles-by-*.svg"), *campaign.glob("report/*/choices.svg")]:
        figure = ElementTree.parse(file)
        labels = [
            (float(text.attrib["x"]), float(text.attrib["y"]), text.text)
            for text in figure.iterfind("{*}text")
        ]
        for group in figure.iterfind("{*}g"):
            if float(group.attrib["stroke-width"]) in (2.5, 11):
                x, y = map(float, group[0].attrib["d"][1:].split("H")[0].split())
                row = [label for label in labels if abs(label[1] - y - 4) < 0.1]
                name = min(row if file.stem == "choices" else [label for label in row if label[0] > x])[2]
                colours.setdefault(name.split(" (")[0], set()).add(group.attrib["stroke"])
    for options in CHOICES:
        assert [len(colours[option]) for option in options] == [1] * len(options)
        assert len(set.union(*(colours[option] for option in options))) == len(options)
