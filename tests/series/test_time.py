import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import series

from skerry import SkerryError
from skerry.series.axis import HOUR, resample
from skerry.series.days import as_days, shared_days
from skerry.series.years import pair_years

MINUTES = st.sampled_from([5, 10, 15, 20, 60, 180])


@given(st.lists(st.floats(-1e3, 1e3), min_size=36, max_size=36), MINUTES, MINUTES)
def test_resampling_conserves_energy(values, before, after):
    resampled = resample(series(values, step=f"{before}min"), pd.Timedelta(minutes=after))
    assert float(resampled.sum()) * after == pytest.approx(sum(values) * before, abs=1e-6)


def test_an_hour_with_a_missing_quarter_is_missing():
    hourly = resample(series([1, 2, 3, 4, 1, np.nan, 1, 1], step="15min"), HOUR)
    np.testing.assert_array_equal(hourly, [2.5, np.nan])


def test_hours_stamped_on_the_half_hour_are_shared_between_hours():
    assert resample(series([0, 2, 6], "2020-01-01 00:30"), HOUR).values.tolist() == [0, 1, 4, 6]


def test_directions_are_averaged_across_north():
    directions = series([350, 10, 340, 350], step="30min", quantity="direction")
    assert resample(directions, HOUR).values == pytest.approx([0, 345])


def by_date(start, end):
    """Each hour's value spells its date, so that pairing can be read off."""
    times = pd.date_range(start, end, freq="h", inclusive="left")
    return series(times.year * 10_000 + times.month * 100 + times.day, start)


def test_a_single_year_is_lent_to_others_date_by_date_leap_day_included():
    years = pair_years(
        {"waves": by_date("2003-01-01", "2005-06-01"), "sun": by_date("2023", "2024")}, 4
    )
    assert years["weather_year"].to_series().value_counts().to_dict() == {2003: 8784, 2004: 8760}
    noon = years["sun"].sel(time=["2003-04-01 12:00", "2004-02-29 12:00", "2004-03-01 12:00"])
    assert noon.values.tolist() == [20230401, 20230228, 20230301]
    assert years["sun"].notnull().all()


def test_series_of_the_same_year_stay_together_and_a_year_with_a_gap_is_left_out():
    waves = by_date("2001", "2004")
    waves[9000] = np.nan
    years = pair_years({"waves": waves, "wind": by_date("2003", "2004")}, 1)
    assert np.unique(years["weather_year"]).tolist() == [2001, 2003]
    assert (years["wind"] == years["waves"]).sel(time="2003").all()
    assert "gaps in 2002" in years.attrs["notes"]


def test_a_year_that_would_go_unused_is_the_first_to_be_lent():
    years = pair_years({"waves": by_date("2001", "2005"), "wind": by_date("2003", "2006")}, 1)
    lent = (years["wind"] // 10_000).groupby("weather_year").first()
    assert lent.values.tolist() == [2005, 2003, 2003, 2004]


def test_less_than_a_year_is_refused_and_not_padded():
    with pytest.raises(SkerryError, match="no twelve months"):
        pair_years({"a": by_date("2001", "2003"), "b": by_date("2001", "2001-12-01")}, 1)


def test_days_start_at_local_midnight_and_those_with_gaps_are_left_out():
    values = np.arange(96.0)
    values[40] = np.nan
    days = as_days(series(values), HOUR, "hour", utc_offset_hours=-8)
    assert days[:, 0].values.tolist() == [8, 56]


def test_series_from_different_years_are_not_joined_into_nothing():
    days = {y: as_days(series(range(48), y, name=y), HOUR, "hour", 0) for y in ("2018", "2022")}
    with pytest.raises(SkerryError, match="no whole day in common: 2018 covers 2018-01-01"):
        shared_days(days)


def test_a_year_on_a_local_clock_is_not_said_to_be_repeated_but_another_year_is():
    def hours_from(start):
        return series(np.arange(8760.0), start).rename(start[:4])

    alaska = hours_from("2030-01-01 09:00")
    assert pair_years({"a": alaska}, 1).attrs["notes"] == ""
    in_berlin = pair_years({"a": hours_from("2022-12-31 23:00")}, 1)
    assert (set(in_berlin["weather_year"].values), in_berlin.attrs["notes"]) == ({2023}, "")
    assert in_berlin["a"].sel(time="2023-01-01 00:00") == 1
    notes = pair_years({"a": alaska, "b": hours_from("2019-01-01 09:00")}, 1).attrs["notes"]
    assert notes.startswith("2019 does not cover 2030. Its own year of data is repeated")


def test_a_local_year_that_is_left_out_for_want_of_an_hour_is_named():
    years = pair_years({"load": by_date("2020-12-31 23:00", "2023-12-31 23:00")}, 1)
    assert np.unique(years["weather_year"]).tolist() == [2021, 2022]
    assert "lacks less than a day of 2023" in years.attrs["notes"]
