"""A plan's page in Chromium, and its workbook in openpyxl."""

import csv
import datetime
import json
import os
import random
import re
import shutil
import subprocess
from pathlib import Path

import openpyxl
import pytest
from playwright.sync_api import sync_playwright

TUESDAY = Path(__file__).parents[2] / "fixtures" / "tuesday"
NAMES = [
    "<img src=x onerror=document.title='run'>",
    '"><script>document.title="run"</script>',
    "=1+1",
    "x" * 90,
]


def solve(folder, *arguments):
    outputs = ["-o", folder / "plan.html", "-o", folder / "plan.xlsx"]
    command = [os.environ["GLS_HOST"], "solve", *arguments, "--iterations=20000", "--json", *outputs]
    return folder, json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


@pytest.fixture(scope="module")
def small(tmp_path_factory):
    folder = tmp_path_factory.mktemp("small")
    return solve(folder, TUESDAY / "stops.csv", "--fleet", TUESDAY / "fleet.csv", "--speed=40")


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """A thousand stops, of which the first have awkward names and the last is too heavy."""
    folder, draw = tmp_path_factory.mktemp("large"), random.Random(1)
    rows = [["name", "lat", "lon", "kg", "window", "address", NAMES[0]], ["Depot", 51, 7]]
    for stop in range(1000):
        name, hour = NAMES[stop] if stop < len(NAMES) else f"Shop {stop}", draw.randint(8, 14)
        place = [round(draw.gauss(51, 0.12), 5), round(draw.gauss(7, 0.2), 5)]
        load = 2000 if stop == 999 else draw.randint(5, 80)
        rows.append(
            [name, *place, load, f"{hour}:00-{hour + 3}:00", f"{stop} Long Street", NAMES[2] * (stop < 9)]
        )
    with (folder / "stops.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)
    return solve(folder, folder / "stops.csv", "--capacity=1200", "--speed=35", "--service=5m", "--partial")


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture(params=["small", "large"])
def opened(request, browser):
    folder, plan = request.getfixturevalue(request.param)
    page, trouble = browser.new_page(viewport={"width": 1400, "height": 900}), []
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: trouble.append(message.text))
    page.on("request", lambda asked: asked.url.endswith("plan.html") or trouble.append(asked.url))
    page.goto((folder / "plan.html").as_uri())
    yield page, plan
    assert trouble == []
    page.close()


def is_in_view(page, selector):
    return page.locator(selector).evaluate(
        """(item) => {
            const box = (item.querySelector("circle") ?? item).getBoundingClientRect();
            return item.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
        }"""
    )


def test_the_page_shows_every_stop_as_text(opened):
    page, plan = opened
    assert page.title() == "Plan for stops" and page.locator("img").count() == 0
    names = page.locator(".sheet:not(#left-out) tr[data-stop] .who > bdi").all_text_contents()
    assert names == [name for route in plan["stops"] for name in route]
    assert page.locator(".whole .pin").count() == len(names) + len(plan["unserved"])
    reasons = page.locator("#left-out [data-label=Reason]").all_text_contents()
    assert reasons == [stop["reason"] for stop in plan["unserved"]]
    assert (
        page.locator("#legend button").count()
        == page.locator(".lane[data-route]").count()
        == len(plan["routes"])
    )


@pytest.mark.parametrize("place", [".whole .pin{} circle", ".stay{}", "tr{} .order"])
def test_a_click_on_a_stop_shows_it_in_all_three(opened, place):
    page, plan = opened
    # The last stop of the last route is drawn on top of any other.
    chosen = f'[data-stop="{plan["routes"][-1][-1]}"]'
    page.locator(place.format(chosen)).click(force=True)
    for view in (".whole .pin", ".stay", "tr"):
        assert page.locator(f"{view}.here").count() == 1 and is_in_view(page, f"{view}.here{chosen}")
    page.keyboard.press("Escape")
    assert page.locator(".here, .on").count() == 0


def test_a_click_on_a_route_shows_it_in_all_three(opened):
    page, plan = opened
    page.locator("#legend button").last.click()
    assert page.locator(".whole .pin.on").count() == len(plan["routes"][-1])
    assert is_in_view(page, ".lane.on") and is_in_view(page, ".sheet.on h2")


def test_the_scale_is_true_at_any_zoom(opened):
    page, plan = opened
    for _ in range(2):
        figure, unit = page.locator(".whole .scale text").text_content().split()
        bar = page.locator(".whole .scale path").evaluate("(bar) => bar.getBoundingClientRect().width")
        route = f'.whole .line[data-route="{plan["vehicles"][0]}"] path:not(.hit)'
        pixels = page.locator(route).evaluate_all(
            "(paths) => paths.reduce((sum, path) => sum + path.getTotalLength() * path.getScreenCTM().a, 0)"
        )
        metres = pixels / bar * float(figure) * {"km": 1000, "m": 1}[unit]
        assert metres == pytest.approx(plan["trips"][0]["distance"], rel=0.02)
        page.get_by_label("Zoom in").click()


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_it_prints_a_page_for_each_driver_and_one_for_what_is_left_out(opened, paper):
    page, plan = opened
    pages = re.findall(rb"/Type\s*/Page\b", page.pdf(format=paper))
    assert len(pages) == len(plan["routes"]) + bool(plan["unserved"])


def test_it_fits_a_phone(opened):
    page, _ = opened
    page.set_viewport_size({"width": 360, "height": 740})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.locator(".lane[data-route] button").first.click()
    page.get_by_role("button", name="Table").click()
    assert is_in_view(page, ".sheet.on h2")


def test_the_workbook_has_the_stops_in_order_with_real_times_and_no_formula(large):
    folder, plan = large
    book = openpyxl.load_workbook(folder / "plan.xlsx")
    assert book.sheetnames == ["Summary", "Stops", "Left out"]
    assert all(cell.data_type != "f" for sheet in book for row in sheet.iter_rows() for cell in row)
    header, *rows = book["Stops"].values
    rows = [dict(zip(header, row, strict=True)) for row in rows]
    assert [row["stop"] for row in rows] == [name for route in plan["stops"] for name in route]
    assert all(
        row["address"] == f"{row['stop'][5:]} Long Street" for row in rows if row["stop"][:4] == "Shop"
    )
    start = datetime.datetime.min + datetime.timedelta(seconds=round(plan["timetable"][0][0]["start"]))
    assert rows[0]["start"] == start.time()
    assert [*book["Left out"].values][1][:2] == ("Shop 999", "too heavy for every vehicle")
