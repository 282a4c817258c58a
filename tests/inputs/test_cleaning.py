import numpy as np
import pandas as pd
import pytest
from support import from_text

from skerry import SkerryError
from skerry.inputs.quality import quality_of
from skerry.series.variables import pick
from skerry.settings import InputName


def hourly(header, values, start="2019-03-01"):
    times = pd.date_range(start, periods=len(values), freq="h")
    return f"time_utc,{header}\n" + "\n".join(
        f"{t},{v}" for t, v in zip(times, values, strict=True)
    )


def test_a_short_gap_is_bridged_and_noted(tmp_path):
    data = from_text(tmp_path, hourly("hs_m", [1, "", "NA", 4]))
    assert data["hs_m"].values.tolist() == [1, 2, 3, 4]
    assert "Filled 2 values of hs_m" in data.attrs["notes"]


def test_a_long_gap_is_refused_with_its_dates_or_left_empty_on_request(tmp_path):
    text = hourly("hs_m", [1, *[""] * 48, 4])
    with pytest.raises(SkerryError, match=r"03-01 01:00 to 2019-03-03 01:00 UTC \(2 days.*max_gap"):
        from_text(tmp_path, text)
    assert from_text(tmp_path, text, long_gaps="leave_out")["hs_m"].count() == 2


def test_a_year_that_is_left_out_is_no_gap(tmp_path):
    text = hourly("hs_m", [1, 1, *[""] * 8760, 2, 2], "2018-12-31 22:00")
    assert from_text(tmp_path, text, years=[2018, 2020])["hs_m"].count() == 4


def test_a_buoys_fill_value_is_not_a_wave_but_99_degrees_is_a_direction(tmp_path):
    data = from_text(tmp_path, hourly("hs_m,dir_deg", ["1,98", "99,99", "3,100"]))
    assert data["hs_m"].values.tolist() == [1, 2, 3]
    assert data["dir_deg"].values.tolist() == [98, 99, 100]


def test_a_direction_is_bridged_across_north(tmp_path):
    data = from_text(tmp_path, hourly("dir_deg", [350, "", 20]))
    assert data["dir_deg"].values.tolist() == [350, 5, 20]


def test_values_in_the_wrong_units_are_refused_and_not_dropped(tmp_path):
    with pytest.raises(SkerryError, match="Check its units"):
        from_text(tmp_path, hourly("hs_m", np.arange(20, 200, 10)))


def test_negative_prices_are_kept(tmp_path):
    assert from_text(tmp_path, hourly("p (€/MWh)", [-500, 3]))["p"].values.tolist() == [-500, 3]


def test_a_long_gap_stops_only_the_study_that_uses_its_variable(tmp_path):
    rows = ["1,5", *["1,"] * 10, "1,5"]
    inputs = {"buoy": from_text(tmp_path, hourly("hs_m,wind_m_s", rows))}
    assert pick(inputs, InputName("buoy"), "wave_height").count() == 12
    with pytest.raises(SkerryError, match=r"Input buoy: wind_m_s is missing from 2019-03-01 01:00"):
        pick(inputs, InputName("buoy"), "wind_speed")


def test_a_study_does_not_choose_between_two_zones(tmp_path):
    inputs = {"prices": from_text(tmp_path, hourly("be_eur_mwh,fr_eur_mwh", ["1,2", "1,2"]))}
    with pytest.raises(SkerryError, match=r"more than one price.*as in prices.be_eur_mwh"):
        pick(inputs, InputName("prices"), "price")
    assert pick(inputs, InputName("prices.FR_eur_mwh"), "price").values.tolist() == [2, 2]


def test_the_quality_notes_show_coverage_gaps_and_distribution(tmp_path):
    data = from_text(tmp_path, hourly("hs_m", [1, 1, *[""] * 7, 4]), long_gaps="leave_out")
    facts = quality_of(data)["variables"]["hs_m"]
    assert facts["coverage"] == [1, 1, *[0] * 7, 1]
    assert facts["longest_gaps"] == ["2019-03-01 02:00 (7 hours)"]
    assert (facts["histogram"][0], facts["histogram"][-1], facts["percent_read"]) == (2, 1, 30)
