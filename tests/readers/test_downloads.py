"""Real downloads, against readings that were made with other code."""

import pandas as pd
import pytest
from support import ingested, inspected

# File, format, variable, values, mean, first and last interval start.
READINGS = """
island/raw/cmems_waverys_sydney.nc copernicus_marine vtm10 126601 7.9067 1980-01-01T21:00 2023-04-30T21:00
island/raw/era5_new_layout_tehachapi.nc era5 wind_speed_10m 4344 3.2181 2018-01-01T00:00 2018-06-30T23:00
island/raw/era5_old_layout_labrador.nc era5 wind_speed_10m 8664 5.2973 2018-02-01T00:00 2020-05-31T23:00
island/raw/era5_expver_monthly.nc era5 wind_speed_100m 22 2.7723 2020-01-01T00:00 2021-10-01T00:00
island/raw/ndbc_46097_2019_08.txt ndbc wave_height 744 1.1948 2019-08-01T00:00 2019-08-31T23:50
island/raw/pvgis_tenerife_2023.csv pvgis pv_power 8760 1030.243 2023-01-01T00:00 2023-12-31T23:00
island/raw/renewables_ninja_wind_2023.csv renewables_ninja capacity_factor 8760 0.52021 2023-01-01T00:00 2023-12-31T23:00
island/raw/simar_1052046.txt simar peak_period 216 11.1370 1958-01-04T00:00 1958-01-12T23:00
island/raw/open_meteo_marine.csv open_meteo wave_height 168 0.3031 2025-09-18T00:00 2025-09-24T23:00
island/raw/open_meteo_archive.json open_meteo wind_speed_10m 72 2.0857 2025-01-09T14:30 2025-01-12T13:30
island/raw/ree_demand_2025_05_02.csv ree real 361 23973.03 2025-05-01T19:00 2025-05-03T01:00
west_coast/raw/20190301_* caiso np15slak_5_n001_lmp 743 37.71058 2019-03-01T08:00 2019-04-01T06:00
west_coast/raw/20191101_* caiso zp26slak_5_n001_lmp 721 41.93994 2019-11-01T07:00 2019-12-01T07:00
west_coast/raw/201803_dalmp* caiso lmp 743 30.05512 2018-03-01T08:00 2018-04-01T06:00
west_coast/raw/202211_dalmp* caiso lmp 721 91.36746 2022-11-01T07:00 2022-12-01T07:00
west_coast/raw/202211_asp.csv caiso as_np26_exp_ru_clr_prc 721 2.98945 2022-11-01T07:00 2022-12-01T07:00
west_coast/raw/caiso_lmp_da* eia np_15_lmp 8640 89.24164 2022-01-01T08:00 2023-01-01T07:00
west_coast/raw/caiso_lmp_rt* eia np_15_lmp 8593 48.72448 2022-01-01T08:00 2022-04-01T06:45
west_coast/raw/0_39* wind_toolkit wind_speed_at_140m 8760 9.69704 2019-01-01T09:30 2020-01-01T08:30
west_coast/raw/AR_* sam_srw wind_speed_140m 8760 7.70061 2001-01-01T06:00 2002-01-01T05:00
"""  # noqa: E501


@pytest.mark.parametrize("reading", READINGS.strip().split("\n"), ids=lambda line: line[:40])
def test_a_download_gives_its_right_reading(test_data, reading):
    file, provider, variable, count, mean, start, end = reading.split()
    found = inspected(test_data / file)
    assert (found["format"], found["start"], found["end"]) == (
        provider,
        f"{start}:00Z",
        f"{end}:00Z",
    )
    assert found["variables"][variable]["count"] == int(count)
    assert found["variables"][variable]["mean"] == pytest.approx(float(mean), rel=1e-5, abs=5e-5)


@pytest.mark.parametrize(
    ("folder", "table", "count"),
    [
        ("north_sea", "raw_expected_readings.csv", "intervals"),
        ("overplanting", "raw_readings.csv", "values"),
    ],
)
def test_every_market_download_gives_its_right_reading(test_data, folder, table, count):
    readings = pd.read_csv(test_data / folder / table)
    assert set(readings["file"]) == {path.name for path in (test_data / folder / "raw").iterdir()}
    for file, rows in readings.groupby("file"):
        found = inspected(test_data / folder / "raw" / file)
        read = [(one["units"], one["count"], one["mean"]) for one in found["variables"].values()]
        for _, row in rows.iterrows():
            assert (found["start"], found["end"]) == (row["first_start_utc"], row["last_start_utc"])
            assert (row["unit"], row[count], pytest.approx(row["mean"], abs=1e-4)) in read, file


def test_a_change_of_step_keeps_the_mean_over_time(test_data):
    data = ingested(file=str(test_data / "north_sea/raw/entsoe_a03_es_2025.xml"))
    assert float(data["es_price"].mean()) == pytest.approx(78.781, abs=1e-3)


def test_a_buoys_hourly_waves_hold_through_their_hours(test_data):
    data = ingested(file=str(test_data / "island/raw/ndbc_46097_2019_08.txt"))
    assert float(data["wave_height"].mean()) == pytest.approx(1.1948, abs=1e-3)
    assert (data["wind_direction"] == 99).sum() == 6
    assert "Filled 1 values of wave_height" in data.attrs["notes"]  # The first ten minutes.


def test_an_energyplan_distribution_is_a_leap_year(test_data):
    river = ingested(file=str(test_data / "island/energyplan/Germany2015_river_hydro.txt"))["value"]
    assert (river.size, float(river.max())) == (8784, 0.749438)
    cars = ingested(file=str(test_data / "island/energyplan/Hour_US2001_transportation_BEV_H2.txt"))
    assert float(cars["value"].sum()) == pytest.approx(4463.994)


def test_two_years_of_smard_have_every_hour_once(mirror):
    (file,) = mirror.glob("*/*/*/electricity_pricing_analysis/data/Gro_handelspreise*")
    belgium = inspected(file)["variables"]["belgien"]
    assert (belgium["count"], belgium["missing"]) == (8760 + 8784, 0)
