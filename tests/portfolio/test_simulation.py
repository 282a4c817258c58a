"""`mode: simulate`, and the demands that it shows."""

import numpy as np
import pandas as pd
import pytest
from islands import isle, results_of

import skerry
from skerry.artifacts import storage
from skerry.studies.portfolio.operation_figures import draw_week

FIXED = {"mode": "simulate", "technologies__wind__capacity_mw": 6, "battery__capacity_mwh": 10}
HOURS = pd.date_range("2021", periods=8760, freq="h", name="time_utc")


def simulated(**changes):
    return results_of(isle(**{"inputs__wind__synthetic__years": 1, **FIXED, **changes}))


def from_file(folder, **columns):
    pd.DataFrame(columns, HOURS).to_csv(path := folder / f"{next(iter(columns))}.csv")
    return {"file": str(path)}


@pytest.fixture
def bare(tmp_path):
    """No demand and no renewables, and air at 10, 20, 24 and 28 °C in turn."""
    return {
        "technologies": {},
        "mode": "simulate",
        "battery__capacity_mwh": 0,
        "inputs__demand": from_file(tmp_path, demand_mw=0),
        "inputs__air": from_file(tmp_path, temperature_degC=np.tile([10, 20, 24, 28], 2190)),
    }


@pytest.mark.parametrize(
    ("sector", "expected_mw"),
    [
        ({"cooling": {"annual_gwh": 8.76, "temperature": "air"}}, [0, 0, 1, 3]),
        (
            {"cooling": {"annual_gwh": 8.76, "temperature": "air", "steady_share": 0.5}},
            [0.5, 0.5, 1, 2],
        ),
        ({"heating": {"annual_gwh": 8.76, "temperature": "air"}}, [4, 0, 0, 0]),
        ({"heating": {"annual_gwh": 8.784}, "days_per_year": 366}, [1, 1, 1, 1]),
        ({"desalination": {"annual_m3": 4.38e6, "kwh_per_m3": 4}}, [2, 2, 2, 2]),
    ],
)
def test_a_sectors_demand_has_its_shape(bare, sector, expected_mw):
    hourly = results_of(isle(**bare, **sector))["hourly"]
    np.testing.assert_allclose(hourly["plant_mw"], np.tile(expected_mw, 2190), atol=1e-9)


def test_cooling_in_a_climate_that_never_needs_it_is_refused(bare):
    with pytest.raises(skerry.SkerryError, match=r"cooling cannot be spread.* never passes"):
        results_of(isle(**bare, cooling={"annual_gwh": 1, "temperature": "air", "above_c": 30}))


def test_a_demand_below_zero_is_refused_with_how_often_and_the_remedy(bare, tmp_path):
    net_load = from_file(tmp_path, demand_mw=np.tile([2, 3, -0.1, 2], 2190))
    with pytest.raises(skerry.SkerryError, match=r"negative in 2,190 of its 8,760 steps.*net load"):
        results_of(isle(**bare | {"inputs__demand": net_load}))


def test_an_island_with_nothing_gives_zeros_and_figures(bare):
    result = skerry.run_study(isle(**bare), "isle")
    assert set(result.summary["quantities"].values()) == {0}
    assert set(result.figures) == {"months", "worst_week", "profiles"}


def test_the_hours_add_up_to_the_year_and_the_sectors_to_its_co2():
    results = simulated(
        road_fuels={"diesel": {"annual_gwh": 12, "co2_kg_per_gj": 74}},
        electric_vehicle_share=0.25,
        plant={"rating_mw": 3},
    )
    hourly, year, sectors = results["hourly"], results["years"].iloc[0], results["sectors"]
    assert hourly["demand_mw"].sum() == pytest.approx(31_000)
    assert hourly["plant_mw"].sum() / 370 == pytest.approx(year["fuel_gwh"])
    assert sectors["fuel_gwh"].tolist() == pytest.approx([year["fuel_gwh"], 9])
    assert sectors["co2_kt"].sum() == pytest.approx(year["co2_kt"])
    assert "beyond its limit of 0" in results["summary"]["warnings"][-1]


def test_the_worst_week_is_the_calm_one(tmp_path):
    calm = (HOURS >= "2021-03-10 06:00") & (HOURS < "2021-03-17 06:00")
    wind = {"kind": "wind", "output": "wind", "output_rating_mw": 1, "capacity_mw": 20}
    config = isle(**FIXED, inputs__wind=from_file(tmp_path, wind_mw=0.9 * ~calm))
    config["studies"]["isle"] |= {"technologies": {"wind": wind}, "battery": {}}
    week = results_of(config)["week"]
    assert week.sizes["time"] == 168
    assert not week["renewable_mw"].any()


def test_every_input_with_several_years_varies_between_them():
    hourly = simulated(inputs__wind__synthetic__years=3, inputs__demand__synthetic__years=3)[
        "hourly"
    ]
    first_days = hourly.groupby("weather_year").head(24).groupby("weather_year")
    assert first_days[["demand_mw", "renewable_mw"]].sum().nunique().tolist() == [3, 3]


def test_an_island_without_renewables_can_be_stored_and_read(bare, tmp_path):
    week = results_of(isle(**bare))["week"]
    storage.write(tmp_path / "week.nc", week, {})
    chart = draw_week(storage.read(tmp_path / "week.nc"), "it", [])
    assert len(chart.data) == 168
