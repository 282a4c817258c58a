import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import clock, from_text, ingested

from skerry import SkerryError


def rows(day, *times):
    return "time,price_eur_mwh\n" + "\n".join(f"{day} {t},{n}" for n, t in enumerate(times))


def test_times_without_a_zone_are_not_taken_for_utc(tmp_path):
    with pytest.raises(SkerryError, match=r"no time zone. Set inputs.x.timezone"):
        from_text(tmp_path, rows("2024-01-01", "00:00", "01:00"))


@pytest.mark.parametrize("newest_first", [False, True])
def test_the_day_the_clocks_go_back_has_25_prices(tmp_path, newest_first):
    header, *lines = rows("2023-10-29", *(f"{h:02}:00" for h in [0, 1, 2, *range(2, 24)])).split(
        "\n"
    )
    text = "\n".join([header, *(lines[::-1] if newest_first else lines)])
    data = from_text(tmp_path, text, timezone="Europe/Madrid")
    assert data["price_eur_mwh"].values.tolist() == list(range(25))
    assert clock(data)[0] == "28 22:00"


def test_a_repeated_hour_that_is_given_once_is_not_guessed(tmp_path):
    text = rows("2023-10-29", "00:00", "01:00", "02:00", "03:00", "04:00", "05:00")
    data = from_text(tmp_path, text, timezone="europe/madrid")
    assert data.sizes["time"] == 7
    assert "Dropped 1 rows in the hour that the clocks repeat" in data.attrs["notes"]


def test_an_empty_row_for_the_hour_that_spring_skips_is_dropped(tmp_path):
    text = rows("2023-03-26", "00:00", "01:00", "02:00", "03:00").replace(",2", ",")
    data = from_text(tmp_path, text, timezone="Europe/Madrid")
    assert data["price_eur_mwh"].values.tolist() == [0, 1, 3]


def test_a_value_in_the_hour_that_spring_skips_shows_that_the_zone_is_wrong(tmp_path):
    with pytest.raises(SkerryError, match=r"line 4 .* clocks skip.*fixed offset"):
        from_text(tmp_path, rows("2023-03-26", "00:00", "01:00", "02:00"), timezone="Europe/Madrid")


@pytest.mark.parametrize(
    ("text", "settings"),
    [
        (rows("2024-01-01", "05:30+05:30", "06:30+0530"), {}),
        (rows("2023-12-31", "16:00", "17:00"), {"timezone": "UTC-8"}),
        (rows("2024-01-01", "01:00Z", "02:00Z"), {"stamps": "end"}),
        ("Interval End (UTC),a_mw\n2024-01-01 01:00,1\n2024-01-01 02:00,2", {}),
        ("time (UTC+1),a_mw\n2024-01-01 01:00,1\n2024-01-01 02:00,2", {}),
        (rows("2024-01-01", *(f"{h:02}:00" for h in range(1, 25))), {"timezone": "UTC"}),
        ("All times in UTC+2\n" + rows("2024-01-01", "02:00", "03:00"), {}),
        ("time,a_mw\n2024010100,1\n2024010101,2", {"timezone": "UTC"}),
        ("timestamp,a_mw\n1704067200,1\n1704070800,2", {}),
        ("time,a_mw\n45292,1\n45292.041667,2", {"timezone": "UTC"}),
        (
            "local,utc,a\n2024-1-1 03:00,2024-1-1 00:00,1\n2024-1-1 04:00,2024-1-1 01:00,1",
            {},
        ),
        (
            "date,hour,a_mw\n" + "\n".join(f"2024-01-01,{h},1" for h in range(1, 25)),
            {"timezone": "UTC"},
        ),
    ],
    ids=range(12),
)
def test_every_way_of_saying_midnight_utc_gives_it(tmp_path, text, settings):
    assert clock(from_text(tmp_path, text, **settings))[:2] == ["01 00:00", "01 01:00"]


def test_hourly_prices_are_held_when_the_file_changes_to_quarter_hours(tmp_path):
    times = [f"{h:02}:00Z" for h in range(8)] + [
        f"{8 + q // 4:02}:{q % 4 * 15:02}Z" for q in range(8)
    ]
    data = from_text(tmp_path, rows("2025-09-30", *times))
    assert data["price_eur_mwh"].values.tolist() == [*np.repeat(range(8), 4), *range(8, 16)]


def test_overlapping_files_in_other_units_and_formats_join(tmp_path):
    (tmp_path / "a.csv").write_text(
        "time_utc,load (kW)\n2024-01-01 00:00,1000\n2024-01-01 01:00,2000"
    )
    times = pd.date_range("2024-01-01 01:00", periods=2, freq="h")
    load = (("valid_time", "latitude"), [[2.0], [3.0]], {"units": "MW"})
    xr.Dataset({"load": load}, {"valid_time": times, "latitude": [5]}).to_netcdf(tmp_path / "b.nc")
    assert ingested(file=str(tmp_path / "*"))["load"].values.tolist() == [1, 2, 3]


def numbered(day, hours, header="hour"):
    return f"date,{header},a_mw\n" + "\n".join(f"{day},{hour},{hour}" for hour in hours)


@pytest.mark.parametrize(
    ("text", "settings", "order"),
    [
        (numbered("2019-11-03", range(1, 26), "OPR_HR"), {}, [1, 2, 25, *range(3, 25)]),
        (numbered("2019-11-03", range(1, 26)), {"hour_numbers": "count"}, range(1, 26)),
        (numbered("2019-11-03", [1, 2, *range(2, 25)]), {}, [1, 2, *range(2, 25)]),
        (numbered("2019-03-10", [1, 2, *range(4, 25)]), {}, [1, 2, *range(4, 25)]),
        (numbered("2019-03-10", range(1, 24)) + "\n2019-03-09,24,0", {}, range(24)),
    ],
    ids=["caiso's 25", "counted to 25", "2 twice", "3 skipped", "counted to 23"],
)
def test_numbered_hours_fill_the_days_on_which_the_clocks_change(tmp_path, text, settings, order):
    data = from_text(tmp_path, text, timezone="America/Los_Angeles", **settings)
    assert data["a_mw"].values.tolist() == list(order)


def test_an_hour_25_that_could_lie_in_two_places_is_asked_about(tmp_path):
    with pytest.raises(SkerryError, match=r"inputs\.x\.hour_numbers"):
        from_text(tmp_path, numbered("2019-11-03", range(1, 26)), timezone="America/Los_Angeles")


@pytest.mark.parametrize(
    ("day", "ends"),
    [
        ("2023-03-26", "1 3 4"),
        ("2023-03-26", "1 2 4"),
        ("2023-10-29", "1 2 2 3 4"),
        ("2023-10-29", "1 2 3 3 4"),
    ],
)
def test_an_interval_that_ends_as_the_clocks_change_is_placed_by_either_clock(tmp_path, day, ends):
    text = rows(day, *(f"0{hour}:00" for hour in ends.split()))
    data = from_text(tmp_path, text, timezone="Europe/Madrid", stamps="end", max_gap="0h")
    assert data["price_eur_mwh"].values.tolist() == list(range(len(ends.split())))


def test_zones_with_numbers_for_names_are_split_on_request(tmp_path):
    text = "time_utc,node,a_mw\n" + "\n".join(
        f"2024-01-01 0{h}:00,{n},{n}" for h in (0, 1) for n in (7, 8)
    )
    with pytest.raises(SkerryError, match=r"inputs\.x\.split_by"):
        from_text(tmp_path, text)
    assert from_text(tmp_path, text, split_by="node")["8_a_mw"].values.tolist() == [8, 8]


@pytest.mark.parametrize("zone", ["Europe/London", "America/New_York"])
def test_offsets_that_change_far_down_a_file_are_kept(tmp_path, zone):
    times = pd.date_range("2024-01-01", periods=3000, freq="h", tz="UTC")
    text = "time,a_mw\n" + "\n".join(f"{time.isoformat()},1" for time in times.tz_convert(zone))
    np.testing.assert_array_equal(from_text(tmp_path, text)["time"], times.tz_convert(None))


@pytest.mark.parametrize(
    ("late", "cause"),
    [
        ("2024-01-05 04:00:00", "no offset from UTC"),
        ("2024-01-35T04:00:00Z", "where a date"),
        ("", "where a date"),
    ],
)
def test_a_faulty_time_far_down_a_file_is_named_by_its_line(tmp_path, late, cause):
    times = [f"{time:%Y-%m-%dT%H:%M:%SZ}" for time in pd.date_range("2024", periods=200, freq="h")]
    times[100] = late
    with pytest.raises(SkerryError, match=f"line 102 .*{cause}"):
        from_text(tmp_path, "time,a_mw\n" + "\n".join(f"{time},1" for time in times))
