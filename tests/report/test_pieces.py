"""Headings, digits, cells, packed series and lettering, each on its own."""

import io

import numpy as np
import openpyxl
import pandas as pd
import pytest
from PIL import Image

from skerry.artifacts import storage
from skerry.artifacts.timeline import Panel, Trace, timeline, unpacked
from skerry.plotting import finish, panels
from skerry.report.decision import decision_of
from skerry.report.headings import heading
from skerry.report.pictures import ROOM_BYTES, Gallery
from skerry.report.sheets import Sheet, as_xlsx
from skerry.report.tables import table_of


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("promised_co2_kt", "Promised CO2 (kt)"),
        ("lcoe_p90_per_mwh", "LCOE P90 (GBP/MWh)"),
        ("da_revenue_thousand_per_day", "Day-ahead revenue (k GBP/day)"),
        ("energy_gwh_per_year", "Energy (GWh a year)"),
        ("rocof_mhz_per_s", "RoCoF (mHz/s)"),
        ("my.design.npv_million", "my.design: NPV (M GBP)"),
        ("years", "Years"),
        ("1.5", "1.5"),
    ],
)
def test_a_column_is_headed_in_words_with_its_unit(name, words):
    assert str(heading(name, "GBP")) == words


def shown(**columns):
    (block,) = table_of("", "t.csv", pd.DataFrame(columns), "EUR").blocks
    return {str(column.heading): column.cells for column in block}


def test_a_villages_table_has_a_villages_units_and_no_idle_digits():
    assert shown(
        weather_year=[2020, 2021],
        wind_mw=[0.009, 1e-13],
        npv_million=[0.123456, -0.0004],
        energy_gwh_per_year=[44.07900025, np.nan],
        at_bound=[True, False],
    ) == {
        "Weather year": ["2020", "2021"],
        "Wind (kW)": ["9", "0"],
        "NPV (k EUR)": ["123", "-0.4"],
        "Energy (GWh a year)": ["44.1", ""],
        "At a bound": ["yes", "no"],
    }


def test_a_column_that_holds_only_a_solvers_rounding_shows_zero():
    assert shown(gain_percent=[7.25], energy_percent=[1e-14])["Energy (%)"] == ["0"]


def test_values_that_are_close_get_the_digits_that_tell_them_apart():
    assert shown(revenue_million=[52.91, 52.87]) == {"Revenue (M EUR)": ["52.91", "52.87"]}


def test_a_wide_table_is_turned_or_set_in_blocks_and_a_long_one_downloads_whole():
    wide = pd.DataFrame(np.ones((100, 15))).add_prefix("c").assign(c0="=name")
    assert table_of("", "t.csv", wide[:3]).is_turned
    table = table_of("", "t.csv", wide)
    assert [len(block) for block in table.blocks] == [8, 8]
    assert table.is_cut
    assert pd.read_csv(io.BytesIO(table.csv))["c0"].tolist() == ["'=name"] * 100


def test_in_a_workbook_text_stays_text():
    texts = ["=1+1", "+1", "@SUM(A1)", "#N/A", "007", "2030-01-01", "風力"]
    content = as_xlsx([Sheet("a/b", [[*texts, "bell\a", 1.5, np.nan, np.True_]])])
    (cells,) = openpyxl.load_workbook(io.BytesIO(content)).active.iter_rows()
    assert [cell.value for cell in cells] == [*texts, "bell\ufffd", 1.5, None, True]
    assert {cell.data_type for cell in cells[:8]} == {"s"}


def test_a_kind_that_gives_no_key_figures_gets_its_leading_quantities():
    summary = {"answer": "It is 2.5 m. So it is.", "quantities": {"a_mw": 0.03, "cost_musd": 12}}
    decision = decision_of(summary, {}, "cost_million", "USD", [("_musd", "_million")])
    assert decision.first_sentence == "It is 2.5 m."
    figures = [(one.name, one.text) for one in decision.key_figures]
    assert figures == [("Cost", "12 M USD"), ("A", "30 kW")]


def test_a_packed_series_is_within_a_thousandth_of_its_peak_and_keeps_its_gaps():
    minutes = np.random.default_rng(1).normal(0, 900, (400, 1440))
    minutes[-1, -15:] = np.nan
    traces = [Trace("a", "red", minutes), Trace("idle", "red", 0 * minutes)]
    days = list(pd.date_range("2020-01-01", periods=400))
    packed = timeline("", days, [Panel("Price", "EUR/MWh", traces)])
    assert (packed["days"][0], packed["step_seconds"]) == ("2020-02-04", 900)
    assert timeline("", days, [Panel("Price", "EUR/MWh", traces[1:])]) == {}
    (trace,) = packed["panels"][0]["traces"]
    quarters = minutes[-366:].reshape(-1, 15).mean(axis=1)
    np.testing.assert_allclose(unpacked(trace), quarters, atol=1e-3 * np.nanmax(abs(quarters)))


def test_figures_are_embedded_as_stored_until_they_crowd_the_page(tmp_path):
    storage.write(tmp_path / "a.png", chart_of("wind", "sun"), {}, ["png"])
    picture = storage.read(tmp_path / "a.png")
    assert Gallery([picture]).embedded(picture).image == picture.png
    crowded = Gallery([picture, storage.Picture("", "", bytes(int(ROOM_BYTES)))]).embedded(picture)
    assert len(crowded.image) < 0.8 * len(picture.png)
    assert Image.open(io.BytesIO(crowded.image)).size == (crowded.width, crowded.height)


def chart_of(*names):
    figure, (panel,) = panels()
    for name in names:
        panel.plot([0, 1], label=name)
    return finish(figure, "Title", "Caption.", pd.DataFrame(), [])


def test_no_name_loses_its_legend_entry():
    (legend,) = chart_of("wind", "wind", "_spare").figure.legends
    assert [text.get_text().strip() for text in legend.get_texts()] == ["wind", "wind", "_spare"]


@pytest.mark.filterwarnings("error")
def test_a_name_is_drawn_in_a_font_that_has_its_letters():
    # Of matplotlib's own fonts, only STIX has this kana.
    figure, (named, placed) = panels(1, 2)
    named.bar(["Ветер", "の"], [1, 2], label="の")
    placed.set_yticks([0], ["の"])
    chart = finish(figure, "Title", "Caption.", pd.DataFrame(), [])
    chart.figure.savefig(io.BytesIO())
    assert chart.caption == "Caption."


def test_a_name_that_no_font_can_draw_gets_a_warning():
    cuneiform = "\U000124c0\U00018b00"
    assert f"no installed font has the letters of {cuneiform}" in chart_of(cuneiform).caption
