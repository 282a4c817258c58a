"""What a battery is promised and delivers, against a chronological programme of our tests' own."""

import numpy as np
import pandas as pd
import pytest
from chronological import worth_of_a_battery
from sites import ANNUITY, config_on, in_year, random_hours, results_on

from skerry.jobs.execute import run_in_memory
from skerry.runs.plan import Run

FREE = {"cost": {"per_kwh": 0}, "duration_hours": 2}


def battery(kind, power_mw, **more):
    if kind == "codesign":
        return {"battery": FREE | {"share_of_rating": np.divide(power_mw, 100).tolist()} | more}
    return {"battery": FREE | {"power_mw": power_mw, "reserve_share": 0} | more}


def at(per_kwh):
    """It lasts as long as the project, so nothing is replaced or salvaged."""
    return {"per_kwh": per_kwh, "lifetime_years": 20}


def battery_row(made):
    return made["parts"].query("part in ('battery', 'battery at Shore')").iloc[0]


def series_of(hours):
    return hours["spot"].to_numpy(), 100 * hours["wind"].to_numpy()


@pytest.mark.parametrize("kind", ["codesign", "topology"])
@pytest.mark.parametrize("seed", range(4))
def test_the_promise_is_within_foresight_and_the_delivery_is_the_chronological_one(
    kind, seed, tmp_path
):
    hours, limit_mw = random_hours(seed), [None, 70][seed % 2]
    made = results_on(
        hours,
        tmp_path,
        kind,
        battery(kind, 30, daily_mwh_per_mw=3) | {"grid_limit_mw": limit_mw, "cable.unit_mw": 100},
    )
    to_the_life, row = ANNUITY * 8760 / len(hours) / 1e6, battery_row(made)
    foreseen, daily = (
        to_the_life
        * worth_of_a_battery(
            *series_of(hours), 30, 60, daily_mwh=90, at_midnight=one, limit_mw=limit_mw
        )
        for one in (False, True)
    )
    assert 0 < row["promised_value_million"] <= foreseen
    assert row["delivered_value_million"] == pytest.approx(daily, rel=1e-6)


@pytest.mark.parametrize("kind", ["codesign", "topology"])
@pytest.mark.parametrize("seed", range(3))
def test_prices_that_are_flat_within_each_month_buy_no_battery(kind, seed, tmp_path):
    hours = random_hours(seed, 120, "2023-01-01")
    price = np.random.default_rng(seed).uniform(10, 200, 12)[hours.index.month]
    cheap = battery(kind, [0, 50], cost={"per_kwh": 30})
    made = results_on(hours.assign(spot=price, later=price), tmp_path, kind, cheap)
    assert battery_row(made)["size"] == 0
    assert "battery" not in made["rivals"].at[0, "builds"]


def test_by_the_reports_rule_those_prices_buy_a_battery_that_delivers_nothing(tmp_path):
    hours = random_hours(0, 120, "2023-01-01")
    price = np.where(hours.index.month > 2, 160.0, 40)
    phantom = battery("codesign", [0, 50], cost=at(30), end_of_day="expected")
    hours = hours.assign(spot=price, later=price)
    made = results_on(hours, tmp_path, "codesign", phantom | {"chosen_on": "tree"})
    row = battery_row(made)
    assert (row["size"], row["delivered_value_million"]) == pytest.approx((50, -3))
    assert row["promised_value_million"] > 5
    assert "battery is promised" in " ".join(made["summary"]["warnings"])
    assert battery_row(results_on(hours, tmp_path, "codesign", phantom))["size"] == 0


@pytest.mark.parametrize("kind", ["codesign", "topology"])
@pytest.mark.parametrize("seed", range(2))
def test_on_the_tree_a_part_that_costs_more_is_never_built_larger(kind, seed, tmp_path):
    hours = random_hours(seed)

    def size(changes, part):
        study = battery(kind, [0, 60], duration_hours=[1, 6], daily_mwh_per_mw=None)
        study |= {"chosen_on": "tree", "grid_limit_mw": 80, "battery.cost.per_kw": 100}
        parts = results_on(hours, tmp_path, kind, study | {"battery.cost.per_kwh": 100} | changes)[
            "parts"
        ]
        return parts.loc[parts["part"].str.startswith(part), "size"].iloc[0]

    for key, part, costs in (
        ("battery.cost.per_kwh", "battery energy", [20, 120, 900]),
        ("battery.cost.per_kw", "battery", [20, 200, 2000]),
        ("cable.cost.per_mw_km", "cable", [100, 20_000, 60_000]),
    ):
        sizes = [size({key: cost}, part) for cost in costs]
        assert (np.diff(sizes) <= 1e-4).all(), key
        assert sizes[0] > sizes[-1], key


@pytest.mark.parametrize("kind", ["codesign", "topology"])
def test_energy_is_sized_apart_for_the_hours_that_pay(kind, tmp_path):
    """Each day has three hours at 200, and is otherwise at 20."""
    price = np.tile(np.where(np.isin(np.arange(24), [18, 19, 20]), 200.0, 20), 14)
    hours = random_hours(0, 14).assign(wind=0.8, spot=price, later=price)
    apart = {"duration_hours": [1, 8], "daily_mwh_per_mw": None, "efficiency": 1, "start_share": 0}
    made = results_on(hours, tmp_path, kind, battery(kind, [0, 20], cost={"per_kwh": 100}, **apart))
    sizes = made["parts"].query("part.str.startswith('battery')")["size"]
    assert sizes.tolist() == pytest.approx([20, 60])


@pytest.mark.parametrize("kind", ["codesign", "topology"])
def test_in_a_calm_only_a_battery_that_may_charge_from_the_grid_trades(kind, tmp_path):
    price = np.tile(np.repeat([10.0, 110], 12), 14)
    hours = random_hours(0, 14).assign(wind=1.0 * (price > 50), spot=price, later=price)
    rules = {"efficiency": 1, "start_share": 0, "daily_mwh_per_mw": None}
    traded = [
        in_year(
            results_on(hours, tmp_path, kind, battery(kind, 10, grid_charging=one, **rules)),
            1,
            "battery trade",
        )
        for one in (False, True)
    ]
    assert traded == pytest.approx([0, 365 * 20 * 100])


def test_a_design_is_reported_on_the_year_that_did_not_choose_it(tmp_path):
    times = pd.date_range("2022", "2024", freq="h", inclusive="left", name="time_utc")
    price = 60 + np.where(times.year == 2022, 50, 5) * np.sign(times.hour - 11.5)
    hours = pd.DataFrame({"wind": 0.8, "spot": price, "later": price}, times)
    rules = {"cost": at(100), "efficiency": 1, "start_share": 0, "daily_mwh_per_mw": None}
    changes = battery("codesign", [0, 10], **rules) | {"judged_on": {"data_year": 2023}}
    made = results_on(hours, tmp_path, "codesign", changes)
    values = battery_row(made)[["size", "promised_value_million", "delivered_value_million"]]
    by_hand = [ANNUITY * 365 * 20 * spread / 1e6 - 2 for spread in (100, 10)]
    assert values.tolist() == pytest.approx([10, *by_hand])
    assert "2023 that played no part" in made["economics"].at[0, "basis"]
    assert "a day's spread of prices is 90 % lower" in " ".join(made["summary"]["warnings"])
    both = results_on(hours, tmp_path, "codesign", changes | {"judged_on": {}})
    assert "The choice is not firm" in " ".join(both["summary"]["warnings"])


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"grid_limit_mw": 70},
        {"market": {"real_time_price": None, "imbalance_price": "site.later"}},
    ],
)
def test_the_optimised_dispatch_earns_the_same_from_hourly_data_at_any_step(changes, tmp_path):
    hours = random_hours(3, 14).eval("later = spot + 80 * (0.55 - wind)")
    earned = []
    for minutes in (60, 15):
        plant = {
            "batteries_mw.Shore": 30,
            "battery": FREE,
            "market.real_time_step_minutes": minutes,
        }
        config = config_on(hours, tmp_path, "bidding", {"designs.own.plant": changes | plant})
        run = run_in_memory([Run(config).studies["s"].outcome.results])["s/runs/own.nc"]
        earned.append(run["revenue"].sum(["source", "day"]).to_numpy())
    np.testing.assert_allclose(*earned, rtol=1e-3)


@pytest.mark.parametrize(("duration_hours", "warnings"), [(0.1, 1), (2, 0)])
def test_reserve_is_said_to_need_no_energy_and_a_battery_of_minutes_is_doubted(
    duration_hours, warnings, tmp_path
):
    """Half of 20 MW earn 200 NOK each in every hour."""
    changes = battery("topology", 20, reserve_share=0.5, duration_hours=duration_hours)
    hours = random_hours(0).assign(held=200.0)
    made = results_on(
        hours, tmp_path, "topology", changes | {"market.reserve_up_price": "site.held"}
    )
    reserve, summary = in_year(made, 1, "reserve"), made["summary"]
    assert reserve == pytest.approx(10 * 200 * 8760)
    share = reserve / in_year(made, 1, "reserve", "wind sales", "battery trade", "imbalance")
    assert any(f"Reserve brings {100 * share:.0f} % of" in note for note in summary["notes"])
    assert sum("lasts 6 minutes" in one for one in summary["warnings"]) == warnings
