"""Trees that users bring as CSV."""

import numpy as np
import pytest
import xarray as xr
from support import from_text, small_config

import skerry

HEADER = (
    "branch,leaf,probability,hour,"
    "day_ahead_price (EUR/MWh),real_time_price (EUR/MWh),capacity_factor"
)
ROWS = [
    "cheap,calm,0.25,0,20.5,30,0.25",
    "cheap,calm,0.25,12,40,40,0.25",
    "cheap,windy,0.25,0,20.5,10,0.75",
    "cheap,windy,0.25,12,40,40,0.75",
    "dear,calm,0.5,0,100,100,0.5",
    "dear,calm,0.5,12,-10,-10,0.5",
]
CLEAN = "\n".join([HEADER, *ROWS]) + "\n"


def read(folder, text):
    return from_text(folder, text, holds="scenario_tree").drop_attrs(deep=False)


def test_a_table_gives_its_branches_and_leaves(tmp_path):
    tree = read(tmp_path, CLEAN)
    assert tree["parent"].values.tolist() == [0, 0, 1]
    assert tree["probability"].values.tolist() == [0.25, 0.25, 0.5]
    assert tree["day_ahead_price"].values.tolist() == [[20.5, 40], [100, -10]]
    assert tree["real_time_price"].values.tolist() == [[30, 40], [10, 40], [100, -10]]
    assert tree["real_time_price"].attrs["units"] == "EUR/MWh"


SAVED = {
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "tabs in UTF-16": CLEAN.replace(",", "\t").encode("utf-16"),
    "a title and empty rows": "My tree\n\n" + CLEAN.replace("\ndear", "\n,,,,,,\n\ndear"),
    "Windows": CLEAN.replace("EUR", "€").replace("\n", "\r\n").encode("cp1252"),
    "spelt otherwise": CLEAN.replace(HEADER, HEADER.replace("_", " ").title()),
    "by hour": "\n".join([HEADER, *ROWS[::2], *ROWS[1::2]]),
    "hours that end": CLEAN.replace(",12,", ",24,").replace(",0,", ",12,"),
    "mixed case": CLEAN.replace("cheap,windy,0.25,12", "Cheap,Windy,0.25,12"),
    "percent": CLEAN.replace("probability", "probability (%)")
    .replace("calm,0.25", "calm,25")
    .replace("windy,0.25", "windy,25")
    .replace("calm,0.5", "calm,50"),
}


@pytest.mark.parametrize("way", SAVED)
def test_however_it_was_saved_it_is_the_same_tree(tmp_path, way):
    xr.testing.assert_identical(read(tmp_path, SAVED[way]), read(tmp_path, CLEAN))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("calm,0.5", "calm,1", "their sum is 1.5"),
        ("calm,0.5,12", "calm,0.4,12", "probability of leaf calm changes"),
        ("0,20.5,10", "0,21,10", "leaves of branch cheap have different day-ahead prices"),
        (ROWS[3] + "\n", "", "leaf windy of branch cheap lacks hour 12"),
        (ROWS[3], ROWS[2], "line 5 repeats hour 0"),
        (",12,", ",7,", "equal steps"),
        ("100,100", "100,", "line 6 has no value under real_time_price"),
        ("0.75", "75", "capacity_factor runs from 0.25 to 75"),
        ("day_ahead_price (EUR/MWh)", "day_ahead_price", "should state its units"),
        ("real_time_price", "realtime_prize", "Did you mean real_time_price?"),
        ("probability", "odds", "needs a column probability"),
        ("capacity_factor", "note", "needs a column wind_speed or capacity_factor"),
    ],
)
def test_a_fault_is_named(tmp_path, old, new, message):
    with pytest.raises(skerry.SkerryError) as error:
        read(tmp_path, CLEAN.replace(old, new))
    assert message in str(error.value)


def test_a_file_that_is_no_julia_tree_is_refused(tmp_path):
    (tmp_path / "a.jld2").write_text(CLEAN)
    config = {
        "run": "x",
        "inputs": {"x": {"file": str(tmp_path / "a.jld2"), "holds": "scenario_tree"}},
    }
    with pytest.raises(skerry.SkerryError, match=r"not a ScenTrees.jl tree"):
        skerry.read_input(config, "x")


def config_with_tree(folder, **changes):
    (folder / "tree.csv").write_text(CLEAN)
    given = {"file": str(folder / "tree.csv"), "holds": "scenario_tree"}
    return small_config(inputs__mine=given, studies__farm__market__usd_per={"EUR": 2}, **changes)


def test_a_tree_alone_is_enough_for_a_design(tmp_path):
    config = config_with_tree(tmp_path)
    config["studies"]["farm"] = {
        "kind": "codesign",
        "farms": {"Bank": {"rating_mw": 100, "cable_length_km": 1, "tree": "mine"}},
        "market": {"usd_per": {"EUR": 2}},
        "reserve": {"required": False},
        "battery": {"share_of_rating": 0},
        "cable": {"resistance_ohm_per_km": 0},
    }
    result = skerry.run_study(config, "farm")
    cheap = 50 * (20.5 + 40) + 0.5 * 25 * (10 - 30)
    by_hand = 2 * 12 * (0.5 * cheap + 0.5 * 50 * 100) / 1000
    assert result.tables["designs"].filter(like="revenue").sum(axis=None) == pytest.approx(by_hand)
    assert result.tables["risk"].empty
    assert "revenue" not in result.figures
    assert result.summary["data_labels"] == []


def test_a_compared_tree_is_designed_on_and_replayed_beside_the_farms_own(tmp_path):
    config = config_with_tree(tmp_path, studies__farm__farms__Bank__compare_tree="mine")
    tables = skerry.run_study(config, "farm").tables
    assert (len(tables["designs"]), len(tables["tree_quality"])) == (1, 1)
    assert tables["real_days"]["held_out"].tolist() == ["yes", "not known"]
    theirs = tables["comparison"].set_index("tree").loc["mine"]
    assert theirs[["capacity_factor", "mean_price"]].tolist() == pytest.approx([0.5, 75.25])
    np.testing.assert_allclose(
        tables["comparison"]["delivered_kusd_per_day"],
        tables["real_days"]["delivered_kusd_per_day"],
    )


def test_series_are_not_taken_for_a_tree():
    with pytest.raises(skerry.SkerryError, match=r"set inputs.wind.holds to scenario_tree"):
        skerry.run_study(small_config(studies__farm__farms__Bank__tree="wind"), "farm")
