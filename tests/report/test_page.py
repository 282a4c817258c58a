"""The report of a village with awkward names, as its reader meets it in a real browser."""

import io
import re
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect
from reports import page_of

from skerry.jobs.execute import run_in_memory
from skerry.runs.plan import Run

TAG = "<b>x</b></script>"
DEMAND_MW, WIND_MW = 0.04, 0.06
WIDE, NARROW = {"width": 1280, "height": 720}, {"width": 360, "height": 700}
VILLAGE = {
    "kind": "portfolio",
    "mode": "simulate",
    "demand": "demand",
    "economics": {"currency": "NOK", "years": 20},
    "technologies": {
        "plant": {
            "kind": "wind",
            "output": "wind",
            "output_rating_mw": 1,
            "capacity_mw": WIND_MW,
            "cost": {"per_kw": 20_000},
        }
    },
    "plant": {"fuel_price_per_mwh": 1000, "efficiency": 0.4},
    "stores": {"battery": {"capacity_mwh": 0.05, "cost": {"per_kwh": 4000}}},
}


@pytest.fixture(scope="module")
def village(tmp_path_factory):
    """A steady demand, and a wind that blows at its rating from midnight to six alone."""
    folder = tmp_path_factory.mktemp("village")
    times = pd.date_range("2023-01-01", periods=8760, freq="h", name="time_utc")
    series = {"demand": np.full(8760, DEMAND_MW), "wind": 1.0 * (times.hour < 6)}
    for name, values in series.items():
        pd.Series(values, times, name="power_mw").to_csv(folder / f"{name}.csv")
    inputs = {name: {"file": str(folder / f"{name}.csv")} for name in series}
    inputs["wind"]["stand_in"] = TAG
    swept = VILLAGE | {"sweep": {"stores.battery.capacity_mwh": [0.1, 0.2]}}
    run = Run({"run": "r", "inputs": inputs, "studies": {"village": VILLAGE, "swept": swept}})
    own, sweep = run.studies.values()
    jobs = [*own.last_jobs, *sweep.outcome.jobs, *run.inputs.values()]
    return run, run_in_memory(jobs), folder


@pytest.fixture(scope="module")
def report(village):
    run, made, folder = village
    (path := folder / "report.html").write_text(page_of(run, made), encoding="utf-8")
    return path


def downloaded(page, control):
    with page.expect_download() as download:
        control.click()
    return io.BytesIO(download.value.path().read_bytes())


def test_the_first_screen_holds_the_decision_against_today(opened, report):
    page = opened(report, "#study-village", viewport=WIDE)
    study = page.locator(".view:visible")
    expect(study).to_have_count(1)
    for part in (".answer", ".label", ".key-figures", ".design", "img"):
        expect(study.locator(f".decision {part}")).to_be_in_viewport(ratio=1)
    expect(study.locator(".decision .label")).to_have_text("Stand-in data: wind.")
    expect(page.locator("#data")).to_contain_text(TAG)
    expect(study.locator(".design tbody tr")).to_have_text(
        [re.compile(r"plant\s+60 kW\s+none"), re.compile(r"battery\s+50 kWh\s+none")]
    )
    figures = study.locator(".key-figures div")
    # Today all power comes from fuel at 1,000 a MWh, burnt at 40 %.
    expect(figures.nth(0)).to_contain_text("against 2,500 NOK/MWh")
    expect(figures.nth(1)).to_contain_text("1.4 M NOK")
    expect(figures.nth(5)).to_contain_text(f"against {8760 * DEMAND_MW / 0.4:.0f} MWh")
    assert not page.locator("b").count()


def test_the_keyboard_reaches_a_study_and_its_topics_and_each_place_has_a_link(opened, report):
    page = opened(report, viewport=WIDE)
    expect(page.locator(".view:visible")).to_have_id("overview")
    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.locator(".view:visible")).to_have_id("study-village")
    expect(page.locator(".view:visible")).to_be_focused()
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page).to_have_url(report.as_uri() + "#study-village/money")
    sent = opened(report, "#study-village/operation", viewport=WIDE)
    expect(sent.locator(".view:visible .topics [aria-current]")).to_have_text("Operation")
    for part in (".contents", ".view:visible .topics", ".view:visible .timeline"):
        expect(sent.locator(part)).to_be_in_viewport()
    page.go_back()
    page.go_back()
    expect(page.locator(".view:visible")).to_have_id("overview")
    expect(opened(report, "#%E0%A4%A").locator(".view:visible")).to_have_id("overview")


def test_the_time_explorer_zooms_from_the_year_to_a_day_of_the_real_dispatch(
    opened, report, village
):
    page = opened(report, "#study-village/operation", viewport=WIDE)
    explorer = page.locator(".view:visible .timeline[data-ready]")
    span = explorer.locator(".span")
    expect(span).to_contain_text("1 Jan 2023 to 31 Dec 2023 (UTC), averaged over a day")
    entries = explorer.locator(".plots .legend").first.locator("span").all_text_contents()
    assert {"plant (wind)", "plant", "battery", "to battery", "demand"} <= set(entries)

    heat_map = explorer.locator(".heat-map image")
    heat_map.click(position={"x": heat_map.bounding_box()["width"] * 40.5 / 365, "y": 20})
    expect(span).to_contain_text("10 Feb 2023 (UTC)")
    explorer.locator(".plots").press("ArrowRight")
    expect(span).to_contain_text("11 Feb 2023 (UTC)")
    day = pd.read_csv(downloaded(page, explorer.get_by_text("Download this span")))
    assert day["Power: plant (wind) (kW)"].tolist() == [60] * 6 + [0] * 18
    hours = village[1]["village/hourly.csv"].set_index("time_utc").loc["2023-02-11"]
    assert day["Stored: battery (kWh)"].tolist() == pytest.approx(
        1000 * hours["stored_mwh"], abs=0.06
    )

    box = explorer.locator(".plots svg").first.bounding_box()
    left, width = box["x"] + 52, box["width"] - 66
    page.mouse.move(left + width * 3.5 / 24, box["y"] + box["height"] - 30)
    expect(span).to_contain_text("03:00 to 04:00")
    expect(explorer.locator("output").first).to_have_text("60")
    page.mouse.down()
    page.mouse.move(left + width * 8.5 / 24, box["y"] + box["height"] - 30, steps=3)
    page.mouse.up()
    expect(span).to_contain_text("11 Feb 2023 03:00 to 09:00")
    explorer.locator(".plots").press("Home")
    expect(span).to_contain_text("1 Jan 2023 to 31 Dec 2023")


def test_no_view_is_wider_than_a_phone_and_a_sweeps_point_is_a_view_of_its_own(opened, report):
    page = opened(report, viewport=NARROW)
    for view in page.locator(".view").all():
        page.evaluate("id => { location.hash = id; }", view.get_attribute("id"))
        expect(view).to_be_visible()
        page.evaluate("document.querySelectorAll('details').forEach(one => { one.open = true; })")
        assert page.evaluate("document.documentElement.scrollWidth") == NARROW["width"]
    page.locator(".contents").get_by_text("swept").click()
    expect(page.locator(".view:visible .design")).to_contain_text("100 to 200 kWh")
    page.get_by_role("link", name="capacity_mwh=0.2").click()
    expect(page.locator(".view:visible .answer")).to_contain_text("200 kWh of battery")
    expect(page.locator(".contents [aria-current]")).to_contain_text("swept")


def test_without_a_script_and_in_print_every_study_is_there(opened, report):
    plain = opened(report, java_script_enabled=False)
    assert plain.locator(".view:visible").count() == plain.locator(".view").count() == 7
    page = opened(report, "#study-village", viewport={"width": 688, "height": 900})
    page.emulate_media(media="print")
    expect(page.locator(".view:visible")).to_have_count(7)
    expect(page.locator(".contents")).to_be_hidden()
    expect(page.locator("#study-village").get_by_text("economics.years")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 688
    page.evaluate("window.print = () => {}; document.querySelector('button.print').click()")
    expect(page.locator(".view:visible")).to_have_count(1)
    assert page.pdf().startswith(b"%PDF")


def test_a_table_has_headings_in_words_and_its_file_and_the_workbook_download(
    opened, report, village
):
    page, made = opened(report, "#study-village"), village[1]
    money = page.locator('[id="study-village/money"]')
    expect(money.locator("table").first.locator("th").nth(1)).to_have_text("Investment M NOK")
    table = pd.read_csv(downloaded(page, money.get_by_text("Download economics.csv")))
    pd.testing.assert_frame_equal(table, made["village/economics.csv"], check_dtype=False)
    book = downloaded(page, page.get_by_role("link", name="Workbook"))
    assert book.getvalue() == made["village/results.xlsx"]


def test_the_workbook_has_the_design_a_cash_flow_that_adds_up_and_the_assumptions(village):
    made = village[1]
    file = io.BytesIO(made["village/results.xlsx"])
    sheets = pd.read_excel(file, None, header=None, engine="calamine")
    assert list(sheets)[:4] == ["Decision", "Design", "Cash flow", "Assumptions"]
    assert made["village/summary.json"]["answer"] in sheets["Decision"][0].tolist()
    assert sheets["Design"].iloc[1, :4].tolist() == ["plant", WIND_MW, 0, "MW"]
    flows = sheets["Cash flow"].set_index(0)
    flows.columns = flows.loc["Year"]
    assert flows.at[0, "Net flow"] == pytest.approx(-(60 * 20_000 + 50 * 4000))
    cost = made["village/economics.csv"].at[0, "net_present_cost_million"]
    assert flows.at["Total", "Present value"] == pytest.approx(-1e6 * cost)
    assert ["economics.years", 20, "years", "given"] in sheets["Assumptions"].to_numpy().tolist()
    assert all("Stand-in data: wind." in sheet[0].tolist() for sheet in sheets.values())
    assert {one.date_time for one in zipfile.ZipFile(file).infolist()} == {(1980, 1, 1, 0, 0, 0)}
    assert openpyxl.load_workbook(file).properties.modified.year == 1980


def test_a_technology_called_plant_and_the_plant_have_a_legend_entry_each(village):
    (legend,) = village[1]["village/figures/months.png"].figure.legends
    assert {"plant (wind)", "plant"} <= {text.get_text() for text in legend.get_texts()}


def test_the_report_and_the_workbook_need_no_heavy_library():
    code = "import sys, skerry.report.page, skerry.report.workbook; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "numba", "plotly", "xarray"} & set(loaded)
