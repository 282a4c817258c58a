import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import series

from skerry import SkerryError
from skerry.devices.wind import turbine_capacity_factor
from skerry.readers.turbine_library import named_curve
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.codesign.check import check_solution
from skerry.studies.codesign.design import design_farm
from skerry.studies.codesign.replay import replay_days
from skerry.studies.codesign.settings import Site, Terms
from skerry.studies.codesign.system import System, scenarios_of

SITE, SOLVER = Site(rating_mw=1000, cable_length_km=100), LinearSolverSettings()
NO_RESERVE = {"reserve": {"required": False}}


def one_day(price, factor, real_time=None, node=("branch", "leaf")):
    price, factor = np.broadcast_to(price, (1, 24)) * 1.0, np.broadcast_to(factor, (1, 24)) * 1.0
    return xr.Dataset(
        {
            "day_ahead_price": ((node[0], "period"), price),
            "capacity_factor": ((node[1], "period"), factor),
            "real_time_price": (
                (node[1], "interval"),
                price * 0 + (price if real_time is None else real_time),
            ),
        }
    )


def solved(price, factor, **terms):
    tree = one_day(price, factor).assign(probability=("leaf", [1.0]), parent=("leaf", [0]))
    return tree, design_farm(tree, SITE, Terms(**terms), SOLVER)


def test_a_steady_wind_sells_its_power_less_the_cables_loss():
    _, design = solved(50, 0.8, **NO_RESERVE)
    landed = 800 - 0.72 * 800**2 / 510**2
    assert (design["battery_mw"], design["cable_mw"]) == pytest.approx((0, 880), abs=1e-6)
    assert float(design["revenue"].sum()) == pytest.approx(24 * 50 * landed / 1000)


@pytest.mark.parametrize(("margin", "battery_mw"), [(1.01, 50), (0.99, 0)])
def test_a_battery_is_built_exactly_when_arbitrage_repays_it(margin, battery_mw):
    drawn, annuity = 640 / 365, 365 * (1 - 1.03**-16) / (1 - 1 / 1.03)
    daily_cost = 0.7 * 1_270_090 / annuity
    peak = (margin * daily_cost + 40 * drawn / 0.91) / (0.91 * drawn)
    _, design = solved(np.repeat([40, peak], 12), 0.5, **NO_RESERVE)
    assert design["battery_mw"] == pytest.approx(battery_mw, abs=1e-6)


def test_without_a_battery_the_turbines_hold_the_whole_reserve():
    _, design = solved(50, 1, battery={"share_of_rating": 0})
    np.testing.assert_allclose(design["wind"], 1000 - 1000 / 0.2 * 0.25 / 60)


def test_nothing_is_sold_at_a_negative_price():
    _, design = solved(np.repeat([-20, 60], 12), 0.5)
    assert design["bid"][0, :12].max() < 1e-6


def test_limits_that_cannot_be_met_fail_with_the_cause():
    with pytest.raises(SkerryError, match="The design problem is infeasible"):
        solved(50, 1, battery={"share_of_rating": 0}, reserve={"joint_droop": 0.05})


def test_the_check_catches_a_sale_of_power_that_never_landed():
    tree, design = solved(50, 0.8)
    solution = {name: design[name].values for name in design} | {"bid": design["bid"].values + 1}
    with pytest.raises(SkerryError, match="the balance at the shore is out by 1 "):
        check_solution(System(SITE, Terms()), scenarios_of(tree, 1000), solution, "It")


def test_a_replay_of_the_trees_own_day_delivers_the_promise_and_a_calm_buys_back_the_bid():
    price = np.repeat([20, 200], 12)
    tree, design = solved(price, 0.6)
    days = [one_day(price, 0.6, node=["path"] * 2), one_day(price, 0, 500, node=["path"] * 2)]
    without_battery = Terms(battery={"share_of_rating": 0})
    revenue = replay_days(xr.concat(days, "path"), tree, design, System(SITE, Terms()), SOLVER)[
        "revenue"
    ]
    assert float(revenue[0].sum()) == pytest.approx(float(design["revenue"].sum()))

    tree, design = solved(price, 0.6, battery={"share_of_rating": 0})
    revenue = replay_days(days[1], tree, design, System(SITE, without_battery), SOLVER)["revenue"]
    assert float(revenue.sum()) == pytest.approx((price - 500) @ design["bid"].values[0] / 1000)


def authors_tree(test_data, year, farm):
    rows = pd.read_csv(test_data / "west_coast/authors_scenario_trees.csv.gz")
    rows = rows[(rows["year"] == year) & (rows["farm"] == farm)].sort_values(["scenario", "hour"])
    column = {name: rows[name].to_numpy().reshape(100, 24) for name in rows}

    def quarters(name):
        """The authors' interpolation, whose last hour leads away from the first."""
        hourly = column[name]
        slope = np.c_[np.diff(hourly), hourly[:, -1] - hourly[:, 0]]
        return ("leaf", "interval"), (
            hourly[..., None] + slope[..., None] * np.arange(4) / 4
        ).reshape(100, 96)

    factor = turbine_capacity_factor(series(rows["wind_speed_m_per_s"]), named_curve("mocodo_15mw"))
    return xr.Dataset(
        {
            "probability": ("leaf", column["probability"][:, 0]),
            "parent": ("leaf", column["da_scenario"][:, 0] - 1),
            "day_ahead_price": (("branch", "period"), column["da_price_usd_per_mwh"][::5]),
            "capacity_factor": (("leaf", "period"), factor.values.reshape(100, 24)),
            "real_time_price": quarters("rt_price_usd_per_mwh"),
            "reserve_up_price": quarters("reserve_up_price_usd_per_mw_h"),
            "reserve_down_price": quarters("reserve_down_price_usd_per_mw_h"),
        }
    )


def test_the_authors_tree_gives_the_authors_design(test_data):
    """CCD18-8 is the one case whose battery is not at a round share of the rating."""
    published = pd.read_csv(test_data / "west_coast/authors_design_results.csv", index_col=[0, 1])
    published = published.loc["CCD18-8", "COTWDPGE"]
    site, terms = (
        Site(rating_mw=1810, cable_length_km=324.193),
        Terms(finance={"discount_rate": 0.08}),
    )
    design = design_farm(authors_tree(test_data, 2018, "COTWDPGE"), site, terms, SOLVER)
    assert float(design["battery_mw"]) == pytest.approx(published["battery_mw"], abs=0.02)
    assert float(design["cable_mw"]) == pytest.approx(published["cable_mw"], abs=0.1)
    revenue = design["revenue"].values @ design["probability"].values
    assert revenue == pytest.approx(published.filter(like="revenue").to_numpy(), abs=0.05)
    assert design.attrs["battery_cost_musd"] == pytest.approx(
        published["battery_cost_after_credit_musd"], abs=0.02
    )
