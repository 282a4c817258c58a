"""The report's explorer, in a real browser."""

import io
from dataclasses import asdict

import pandas as pd
import pytest
from playwright.sync_api import expect

from skerry.artifacts.summary import Summary
from skerry.jobs.study import Layout
from skerry.report.explorer import explorer_data, roles
from skerry.report.page import render

SCRIPT = "</script><script>document.title='run'</script>"
TAG, FORMULA = "<b>size</b>", "=1+1"
# 21 designs on a convex front: cost falls from 400 to 0 as CO2 rises from 0 to 400.
DESIGNS = pd.DataFrame(
    {
        "design": [SCRIPT if n == 10 else f"@{n}" for n in range(21)],
        TAG: [20.0 - n for n in range(21)],
        FORMULA: [(20.0 - n) ** 2 for n in range(21)],
        "saved": [-(float(n) ** 2) for n in range(21)],
    }
)
YEARS = pd.concat(
    DESIGNS[["design", FORMULA]].assign(year=year, **{FORMULA: DESIGNS[FORMULA] * share})
    for year, share in ((2001, 0.5), (2002, 1.25))
)


def test_all_rounders_are_never_far_down_and_specialists_lead_somewhere():
    worse = pd.DataFrame({"a": [1, 2, 3, 9], "b": [9, 2, 1, 3], "c": [3, 2, 9, 1], "same": 0})
    assert roles(worse).tolist() == ["specialist", "all-rounder", "specialist", "specialist"]
    assert set(roles(pd.DataFrame({"a": [1, 2], "b": [2, 1]}))) == {"specialist"}


def test_the_explorer_knows_the_design_of_the_answer():
    front = {"designs": DESIGNS, "objectives": {FORMULA: "min", "saved": "max"}, "name": "design"}
    front |= {"decisions": [], "labels": {}} | dict.fromkeys(("group", "first_group", "scenarios"))
    assert explorer_data(front, marked="@3")["recommended"] == 3
    assert explorer_data(front, marked="as today")["recommended"] is None


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    front = {
        "designs": DESIGNS,
        "objectives": {FORMULA: "min", "saved": "max"},
        "decisions": [TAG],
        "name": "design",
        "group": None,
        "first_group": None,
        "scenarios": YEARS,
        "scenario": "year",
        "promises": True,
        "labels": {},
    }
    summary = Summary(
        answer=SCRIPT, warnings=[SCRIPT], data_labels=[], quantities={}, notes=[], max_residual=0
    )
    table = {"title": "Designs", "path": "front.csv", "rows": DESIGNS, "spelling": []}
    made = outcome(summary.model_dump(), front=front, tables={"front": table})
    study = {"name": "<script>", "question": "?", "points": {"a=1": made}, "points_hidden": 0}
    path = tmp_path_factory.mktemp("page") / "report.html"
    html = render("r", 1, [study | made | {"workbook": None}], [], [], {}, pd.DataFrame(), [])
    path.write_text(html, encoding="utf-8")
    return path


def outcome(summary, **given):
    """As `report.plan` gathers it."""
    nothing = {"assumptions": None, "timeline": None, "figures": {}, "spelling": []}
    texts = {"folder": "", "headline": "", "currency": ""}
    return {"summary": summary, "layout": asdict(Layout()), **nothing, **texts, **given}


@pytest.fixture
def page(opened, report):
    page = opened(report)
    page.wait_for_selector(".explorer[data-ready]")
    return page


def part(page, name):
    return page.locator(".explorer").first.locator(name)


def on_screen(page, plot, x, y):
    part(page, plot).scroll_into_view_if_needed()
    return part(page, plot).evaluate(
        """(plot, [x, y]) => {
            const {xaxis, yaxis} = plot._fullLayout, box = plot.getBoundingClientRect();
            return [box.x + xaxis._offset + xaxis.l2p(x), box.y + yaxis._offset + yaxis.l2p(y)];
        }""",
        [x, y],
    )


def drag(page, plot, start, end):
    page.mouse.move(*on_screen(page, plot, *start))
    page.mouse.down()
    page.mouse.move(*on_screen(page, plot, *end), steps=4)
    page.mouse.up()


def exported(page):
    with page.expect_download() as download:
        part(page, ".export").click()
    return pd.read_csv(io.BytesIO(download.value.path().read_bytes()))


def test_brushes_in_both_plots_narrow_one_selection_which_is_exported(page):
    drag(page, ".parallel", (-0.2, 0.225), (0.2, 0.775))
    expect(part(page, ".count")).to_have_text("11 of 21 designs selected")
    drag(page, "div.scatter", (-130, 2), (-2, 180))
    expect(part(page, ".count")).to_have_text("5 of 21 designs selected")
    assert part(page, ".parallel").evaluate("plot => plot.data[1].x.length") == 5 * 4
    table = exported(page)
    assert list(table) == ["design", TAG, "'=1+1", "saved", "role", "score"]
    assert sorted(table["design"]) == ["'@11", "'@7", "'@8", "'@9", SCRIPT]
    assert sorted(table["saved"]) == [-121, -100, -81, -64, -49]
    assert table.at[0, "score"] == 75

    part(page, ".clear").click()
    part(page, "select.role").select_option("specialist")
    assert sorted(exported(page)[TAG]) == [0, 1, 19, 20]
    part(page, "summary").click()
    part(page, ".limits input").first.fill("50")
    part(page, ".limits input").first.blur()
    expect(part(page, ".chosen")).to_have_text("No design is selected")


def test_weights_and_clicks_choose_the_design_in_detail_and_names_stay_text(page):
    expect(part(page, ".chosen")).to_have_text(f"design {SCRIPT} (all-rounder)")
    assert page.title() == "r · Skerry"
    assert TAG in part(page, ".parallel").text_content()
    assert not page.locator("b").count()
    # With weights of 3 to 1, 3 (20 - n)^2 + n^2 is least at n = 15.
    for slider, weight in zip(part(page, ".weights input").all(), ("75", "25"), strict=True):
        slider.fill(weight)
    expect(part(page, ".chosen")).to_have_text("design @15")
    page.mouse.click(*on_screen(page, "div.scatter", -16, 256), delay=50)
    expect(part(page, ".chosen")).to_have_text("design @4")
    by_year = part(page, ".by-scenario").evaluate("plot => plot.data.map(trace => trace.y)")
    assert by_year == [[128, 320], [256, 256]]


def test_the_page_fits_a_phone_and_a_sweeps_point_has_its_own_explorer(page):
    page.set_viewport_size({"width": 360, "height": 700})
    page.get_by_role("link", name="a=1").click()
    expect(page.locator(".explorer[data-ready]")).to_have_count(2)
    for _ in range(50):
        if page.evaluate("document.documentElement.scrollWidth") > 360:
            page.wait_for_timeout(100)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
