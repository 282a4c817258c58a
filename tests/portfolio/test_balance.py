import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy.optimize import linprog

from skerry import SkerryError
from skerry.devices.battery import Battery
from skerry.studies.portfolio.check import check_designs
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import MEASURES
from skerry.studies.portfolio.settings import Sectors

YEAR = slice(None)
SHARES = arrays(float, 48, elements=st.floats(0, 1, allow_subnormal=False))


def island(demand, factor, duration=1, efficiency=0.9, **sectors):
    profiles = xr.Dataset(
        {
            "demand_mw": ("time", np.array(demand, float)),
            "capacity_factor": (("time", "technology"), np.c_[factor] * 1.0),
        },
        {"weather_year": ("time", [2000] * len(demand))},
    )
    return Island(
        profiles, Sectors(**sectors), Battery(duration_hours=duration, efficiency=efficiency)
    )


def measured(one, *design):
    return dict(zip(MEASURES, one.performance(np.array([design]), [YEAR])[0, 0], strict=True))


def test_four_hours_worked_by_hand():
    one = island([4, 4, 4, 4], [1, 1, 0, 0], duration=2, efficiency=0.5, plant={"rating_mw": 3})
    flows = {
        name: flow[:, 0].tolist() for name, flow in one.hourly(np.array([[10, 4]]), YEAR).items()
    }
    assert flows == {
        "charge": [2, 2, 0, 0],
        "excess": [4, 4, 0, 0],
        "discharge": [0, 0, 1, 0],
        "plant": [0, 0, 3, 3],
        "unserved": [0, 0, 0, 1],
        "stored": [0, 1, 2, 0, 0],
    }
    fuel_gwh = 1.5 * 8.76 / 0.37
    assert measured(one, 10, 4) == pytest.approx(
        {
            "co2_kt": fuel_gwh * 3.6 * 74.1 / 1000,
            "mismatch_mw": 26**0.5,
            "battery_use_percent": 100 / 8,
            "fuel_gwh": fuel_gwh,
            "excess_gwh": 2 * 8.76,
            "unserved_percent": 100 / 16,
        }
    )


@given(SHARES, SHARES, st.floats(0, 30), st.floats(0, 500), st.floats(0.5, 8), st.floats(0, 12))
def test_energy_balances_in_every_hour(demand, factor, wind_mw, battery_mwh, duration, plant_mw):
    demand = 1 + 9 * demand
    one = island(demand, factor, duration, plant={"rating_mw": plant_mw})
    f = {
        name: flow[:, 0]
        for name, flow in one.hourly(np.array([[wind_mw, battery_mwh]]), YEAR).items()
    }
    supplied = wind_mw * factor + f["discharge"] + f["plant"] + f["unserved"]
    np.testing.assert_allclose(supplied, demand + f["charge"] + f["excess"], atol=1e-9)
    assert 0.9 * f["charge"].sum() == pytest.approx(f["discharge"].sum() / 0.9, abs=1e-8)
    assert not (np.minimum(f["charge"], f["discharge"]) > 1e-9).any()


@given(SHARES, st.floats(0, 30), st.floats(0, 100))
def test_the_rule_burns_as_little_fuel_as_a_linear_programme_with_foresight(
    factor, wind_mw, battery_mwh
):
    hours, eye, zero = 48, np.eye(48), np.zeros((48, 48))
    surplus, power = wind_mw * factor - 5, battery_mwh / 4
    best = linprog(  # Over charge, discharge, stored energy and plant output.
        np.r_[np.zeros(3 * hours), np.ones(hours)],
        A_ub=np.c_[eye, -eye, zero, -eye],
        b_ub=surplus,
        A_eq=np.c_[-0.9 * eye, eye / 0.9, eye - np.roll(eye, 1, axis=0), zero],
        b_eq=np.zeros(hours),
        bounds=[(0, limit) for limit in np.repeat([power, power, battery_mwh, 5], hours)],
    )
    plant = island([5] * hours, factor, 4).hourly(np.array([[wind_mw, battery_mwh]]), YEAR)["plant"]
    assert plant.sum() == pytest.approx(best.fun, abs=1e-4)


def test_a_design_gets_the_same_numbers_in_any_company():
    rng = np.random.default_rng(0)
    one, designs = island(5 + rng.random(8760), rng.random(8760)), rng.random((37, 2)) * [20, 3000]
    together = one.performance(designs, [YEAR] * 2, threads=2)[1]
    np.testing.assert_array_equal(
        together, [one.performance(d[None], [YEAR])[0, 0] for d in designs]
    )


def test_electric_vehicles_move_emissions_from_the_road_to_the_plant():
    road = {"road_fuels": {"diesel": {"annual_gwh": 60, "co2_kg_per_gj": 100}}}
    plant = {"plant": {"efficiency": 0.5, "co2_kg_per_gj": 50}}
    result = measured(island([1, 1], [0, 0], electric_vehicle_share=0.5, **road, **plant), 0, 0)
    assert result["fuel_gwh"] == pytest.approx((8.76 + 10) / 0.5)
    assert result["co2_kt"] == pytest.approx(3.6e-3 * (30 * 100 + result["fuel_gwh"] * 50))
    assert result["battery_use_percent"] == 0


def test_the_check_catches_a_battery_that_makes_energy():
    class Faulty(Island):
        def hourly(self, designs, hours):
            flows = super().hourly(designs, hours)
            return flows | {"discharge": flows["discharge"] + 0.1, "plant": flows["plant"] - 0.1}

    one = island([4, 4, 4], [1, 0, 0])
    assert check_designs(one, np.array([[10.0, 4]])) < 1e-12
    one.__class__ = Faulty
    with pytest.raises(SkerryError, match="the battery's balance is out by"):
        check_designs(one, np.array([[10.0, 4]]))


def test_without_storage_the_plant_covers_el_hierros_measured_shortfall(test_data):
    hours = pd.read_csv(test_data / "island/el_hierro_ree_hourly_2016_2018.csv.gz")[-8760:]
    result = measured(island(hours["demand_mw"], hours["wind_mw"] / 11.5), 11.5, 0)
    shortfall_gwh = (hours["demand_mw"] - hours["wind_mw"]).clip(lower=0).sum() / 1000
    assert result["fuel_gwh"] == pytest.approx(shortfall_gwh / 0.37)
