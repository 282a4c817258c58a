"""The whole plant, as a planner would question it."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import skerry
from skerry.jobs.execute import run_in_memory
from skerry.report.sweep import smallest_passing
from skerry.runs.plan import Run
from skerry.settings import overridden
from skerry.studies.microgrid.measures import settling_s

PLANT = {
    "kind": "microgrid",
    "duration_s": 12,
    "solver": {"step_us": 250},
    "wind": {"speed_m_s": 8},
    "sun": {"steps": {"4": 1600, "8": 400}},
    "seeds": {"samples": 2},
    "benches": {"sun_duration_s": 4, "switching": {"duration_s": 0.004}},
}


def config(inputs=None, **changes):
    plant = {key: value for key, value in PLANT.items() if key not in changes}
    study = overridden(plant, {key.replace("__", "."): value for key, value in changes.items()})
    return {"run": "test", "inputs": inputs or {}, "studies": {"plant": study}}


def made(step, part="", **changes):
    """The first artifact of one of the study's jobs."""
    jobs = Run(config(**changes)).graph
    (job,) = (job for job in jobs if (job.step.name, job.part) == (f"microgrid_{step}", part))
    return run_in_memory([job])[next(iter(job.outputs.values())).path]


def at(run, name, seconds):
    return float(run[name].sel(statistic="mean").sel(time_s=slice(seconds, seconds + 0.4)).mean())


def test_the_battery_holds_the_bus_and_without_it_the_electrolyser_is_overloaded():
    result = skerry.run_study(config(), "plant")
    cases = result.tables["cases"].set_index("case")
    held, bare = cases.loc["with_battery"], cases.loc["without_battery"]
    assert held["bus_mean_v"] == pytest.approx(800, abs=0.05)
    assert 784 < held["bus_min_v"] < 796
    assert 0 < held["settling_s"] < 0.05
    assert held["hydrogen_nm3_h"] == pytest.approx(100 * 479 / 2 / 96485 * 22.414 * 3.6, rel=1e-3)
    assert bare["electrolyser_peak_kw"] > 130
    assert cases["passes"].tolist() == [True, False]
    assert cases["energy_residual_percent"].max() < 0.1
    assert result.tables["seeds"]["bus_min_v"].nunique() == 3
    assert result.summary["quantities"]["pv.tracked_percent"] > 99.9
    assert result.summary["data_labels"] == ["Synthetic weather: sun, wind."]
    assert len(result.figures) == 12


def test_a_full_battery_curtails_the_sources_and_the_bus_stays():
    run = made("case", "with_battery", battery__state_of_charge=0.9)
    assert at(run, "pv_power", 6) + at(run, "wind_power", 6) == pytest.approx(100_400, rel=0.01)
    assert 816 < at(run, "bus", 6) < float(run["bus"].max()) < 840
    assert float(run["state_of_charge"].max()) < 0.9 + 1e-5
    assert at(run, "bus", 10) == pytest.approx(800, abs=0.1)


def test_an_empty_battery_sheds_the_electrolyser_and_the_bus_stays():
    dark = {"steps": {"4": 0, "8": 1500}}
    run = made("case", "with_battery", battery__state_of_charge=0.1, sun=dark, wind__speed_m_s=0)
    assert at(run, "electrolyser_power", 7) < 100
    assert 755 < float(run["bus"].min()) < at(run, "bus", 2) < 784
    assert float(run["state_of_charge"].min()) > 0.1 - 1e-5
    assert at(run, "electrolyser_power", 11) == pytest.approx(99_970, rel=1e-3)


def test_the_turbine_goes_through_its_four_regions():
    ramps = [{"start_s": start, "duration_s": 55, "by_m_s": 7} for start in (5, 90)]
    run = made("turbine", benches__wind={"speed_m_s": 1, "ramps": ramps, "turbulence_percent": 0})
    regions = run["region"].to_series().drop_duplicates().tolist()
    assert regions == ["standby", "tracking", "constant speed", "rated power"]
    assert float(run["wind_power"][0]) == 0
    tracked = run["power_coefficient"].sel(time_s=90, method="nearest")
    assert float(tracked) == pytest.approx(0.451, abs=1e-4)
    last = run.isel(time_s=-1)
    assert [last["rotor_power"], last["rotor_speed"]] == pytest.approx([50_000, 10], rel=1e-3)


def test_a_plant_of_another_size_and_with_no_pv_runs():
    turbine = {"rating_kw": 2000, "radius_m": 40, "rated_speed_rad_s": 1.93}
    result = skerry.run_study(
        config(
            pv=None,
            battery=None,
            turbine=turbine,
            bus={"voltage_v": 1500, "capacitance_mf": 200},
            electrolyser={"cells": 400, "cell_area_m2": 1.5},
        ),
        "plant",
    )
    assert result.tables["cases"][["case", "passes"]].values.tolist() == [["without_battery", True]]
    assert "pv" not in result.figures


def test_seeds_do_not_depend_on_their_shards():
    whole, second = made("seeds", "0"), made("seeds", "1", seeds__shards=2)
    pd.testing.assert_frame_equal(whole[1:].reset_index(drop=True), second)


def test_a_sweep_names_the_smallest_battery_that_passes():
    # The sun's fall leaves about 50 kW to find, and 5 C of 8 kWh is 40 kW.
    swept = config()
    swept["studies"]["plant"]["sweep"] = {"battery.capacity_kwh": [30, 8, 20]}
    result = skerry.run_study(swept, "plant")
    assert result.answer.startswith("The smallest battery.capacity_kwh that passes is 20.")
    patchy = smallest_passing(pd.DataFrame({"a": [1, 2, 3]}), pd.Series([False, True, False]))
    assert patchy.endswith("is 2, but 3 does not.")


def test_settling_runs_to_the_last_return_and_starts_anew_after_a_quiet_time():
    spans = np.array([[1, 1.1], [1.2, 1.5], [1e30, -1e30], [4, 4.3]])
    run = xr.Dataset(
        dict.fromkeys(("unsettled_from", "unsettled_until"), (("time_s", "statistic"), spans)),
        {"statistic": ["lowest", "highest"]},
    )
    assert settling_s(run, 0.001) == pytest.approx(0.501)


@pytest.fixture
def mast(tmp_path):
    times = pd.date_range("2024-06-01 12:00", periods=30, freq="s")
    table = {"time_utc": times, "wind speed (m/s)": 5 + np.arange(30) / 5, "ghi (W/m2)": 700}
    pd.DataFrame(table).to_csv(tmp_path / "mast.csv", index=False)
    return {"mast": {"file": str(tmp_path / "mast.csv")}}


def test_a_users_record_drives_the_plant(mast):
    wind = {"series": "mast", "start": "2024-06-01T14:00:10+02:00"}
    run = made("case", "with_battery", inputs=mast, wind=wind, sun={"series": "mast"})
    assert float(run["wind_speed"].sel(time_s=5.5, method="nearest")) == pytest.approx(8, abs=0.01)
    assert set(run["irradiance"].values) == {700}
    assert run.attrs["data_labels"] == ""
    with pytest.raises(
        skerry.SkerryError, match="does not cover the 40 s from 2024-06-01 12:00:10"
    ):
        made("case", "with_battery", inputs=mast, wind=wind, duration_s=40)


def test_a_run_that_diverges_stops_with_the_time_and_the_state():
    with pytest.raises(
        skerry.SkerryError, match=r"diverged at 0\.\d{6} s: the bus voltage ran away"
    ):
        made("case", "with_battery", bus__capacitance_mf=0.02)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"benches__switching__step_us": 20}, "too long for a switching period of 100 µs"),
        ({"solver__step_us": 300}, "step_us should go evenly into tick_ms"),
        ({"pv__in_series": 25}, "pv reaches 907 V"),
        ({"pv__peak_v": 40}, "peak_v should be below open_circuit_v"),
        ({"battery__charge_range": [0.9, 0.1]}, "charge_range should be"),
        ({"duration_s": 1e7}, "duration_s can be 100,000 at most"),
        ({"pv": None, "turbine": None}, "needs a turbine or pv"),
        ({"sun__random_every_s": 3}, "only one of series, steps and random_every_s"),
    ],
)
def test_a_plant_that_cannot_be_run_is_refused_by_its_setting(changes, message):
    with pytest.raises(skerry.SkerryError, match=message):
        Run(config(**changes))
