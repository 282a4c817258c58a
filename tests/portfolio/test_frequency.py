"""The frequency after a trip, against a closed form and against the solver of `codesign`."""

import numpy as np
import pandas as pd
import pytest
from islands import results_of
from scipy import signal

import skerry
from skerry.devices.frequency_response import Droop, GridTrip, respond
from skerry.devices.many_trips import falls
from skerry.settings import overridden

TIMES = pd.date_range("2021", periods=8760, freq="h", name="time_utc")
STUDY = {
    "kind": "portfolio",
    "mode": "simulate",
    "demand": "site.load_mw",
    "generators": {"diesel": {"count": 4, "rating_mw": 1, "fuel": {"l_per_kwh": 0.25}}},
    "frequency": {"deadband_hz": 0},
}


@pytest.fixture
def config(tmp_path):
    """The load is 0.6 and 0.9 MW in turn, and the wind blows at full power in January."""
    table = pd.DataFrame(
        {"load_mw": np.resize([0.6, 0.9], 8760), "wind_cf": TIMES.month == 1}, TIMES
    )
    table.astype(float).to_csv(tmp_path / "site.csv")
    site = {
        "file": str(tmp_path / "site.csv"),
        "columns": {"load_mw": {}, "wind_cf": {"units": "1"}},
    }

    def changed(changes):
        return {
            "run": "r",
            "inputs": {"site": site},
            "studies": {"isle": overridden(STUDY, changes)},
        }

    return changed


def test_the_trip_of_one_of_four_sets_follows_the_transfer_function(config):
    """Three sets of H = 1.5 s, 4 % droop and a lag of 0.5 s lose 0.225 MW, and have headroom."""
    made = results_of(config({"generators.diesel.minimum_running": 4}))
    swing, lag = [2 * 1.5 * 3, 0.9], [0.5, 1]
    seconds = np.linspace(0, 5, 5001)
    _, fall = signal.step((lag, np.polyadd(np.polymul(swing, lag), [3 / 0.04])), T=seconds)
    (year,) = made["frequency"].to_dict("records")
    assert 50 - year["lowest_nadir_hz"] == pytest.approx(50 * 0.225 * fall.max(), rel=3e-3)
    assert year["highest_rocof_hz_per_s"] == pytest.approx(50 * 0.225 * fall[500] / 0.5, rel=1e-3)
    assert year["largest_trip_mw"] == pytest.approx(0.225)
    assert year["hours_past_limits"] == 0
    assert made["summary"]["warnings"] == []


def test_only_the_hours_of_higher_load_pass_a_limit_between_the_two_nadirs(config):
    made = results_of(config({"generators.diesel.minimum_running": 4, "frequency.lowest_hz": 49.7}))
    assert made["frequency"].at[0, "hours_past_nadir"] == 4380
    assert (
        "In 4,380 hours a year, a trip takes the frequency under 49.7"
        in made["summary"]["warnings"][0]
    )


def test_a_lone_set_leaves_no_inertia_nor_does_a_battery_of_one_inverter(config):
    alone = results_of(config({}))
    assert alone["frequency"].at[0, "hours_without_inertia"] == 8760
    assert "the frequency collapses" in alone["summary"]["notes"][0]
    battery = {"capacity_mwh": 9000, "discharge_mw": 3, "inertia_s": 4, "start_share": 1}
    whole, halves = (results_of(config({"stores.battery": battery | {"units": n}})) for n in (1, 2))
    assert whole["frequency"].at[0, "hours_without_inertia"] == 8760
    assert any(
        "A store's trip is the worst in 100 %" in one for one in whole["summary"]["warnings"]
    )
    assert halves["frequency"].at[0, "hours_past_limits"] == 0
    assert halves["frequency"].at[0, "largest_trip_mw"] == pytest.approx(0.45)


@pytest.mark.parametrize(("feeder_mw", "trip_mw", "hours"), [(None, 0.9, 744), (0.1, 0.225, 0)])
def test_a_wind_farms_feeder_trips_with_what_it_delivers(config, feeder_mw, trip_mw, hours):
    wind = {"kind": "wind", "output": "site.wind_cf", "capacity_mw": 5}
    changes = {"technologies.wind": wind, "generators.diesel.minimum_running": 4}
    result = skerry.run_study(
        config(changes | {"frequency": {"feeder_mw": feeder_mw, "lowest_hz": 49.5}}), "isle"
    )
    assert result.tables["frequency"].at[0, "largest_trip_mw"] == pytest.approx(trip_mw)
    assert result.tables["frequency"].at[0, "hours_past_limits"] == pytest.approx(hours)
    assert {"frequency", "use"} < set(result.figures)


@pytest.mark.parametrize("seed", range(6))
def test_many_trips_at_once_give_what_the_adaptive_solver_gives_for_one(seed):
    rng = np.random.default_rng(seed)
    trip_mw, inertia_s, headroom = rng.uniform([0.3, 0.3, 0.2], [1.5, 4, 0.5])
    grid = GridTrip(
        trip_mw=trip_mw,
        load_mw=10,
        inertia_s=inertia_s,
        governed_share=1,
        governor_headroom=headroom,
        governor_lag_s=1,
        fast_share=1,
    )
    battery = Droop(rng.uniform(10, 300), rng.uniform(0, 1), 0.1)
    one = respond(grid, 50, [battery])
    droops = np.array([[[200, 10 * headroom, 1], [battery.gain_mw, battery.headroom_mw, 0.1]]])
    ((fall, rate),) = falls(np.array([[trip_mw, 10 * inertia_s, 10]]), droops, 0.017 / 50, 0.1)
    assert 50 * fall == pytest.approx(50 - one.frequency_hz.min(), rel=0.01)
    assert 50 * rate == pytest.approx(-one.rocof_hz_per_s, rel=0.02)
