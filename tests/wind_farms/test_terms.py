"""Contracts, grid limits, ageing and odds in all four kinds, against sums by hand."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from islands import results_of
from sites import ANNUITY, KINDS, config_on, in_year, random_hours, results_on

import skerry
from skerry.components.trial_verdict import token_batteries
from skerry.jobs.execute import run_in_memory
from skerry.runs.plan import Run
from skerry.settings import overridden

SALES = ("wind sales", "imbalance", "contract strike", "contract reference price")
PRICE = np.tile([-20.0, 30, 90], 8)


def alike_days(days=14):
    """A steady 80 MW, and a third of each day at each price."""
    return random_hours(0, days).assign(
        wind=0.8, spot=np.tile(PRICE, days), later=np.tile(PRICE, days)
    )


def test_one_farm_earns_the_same_in_all_four_kinds(tmp_path):
    hours = random_hours(1, 120)
    by_hand = 8760 * 100 * (hours["wind"] * hours["spot"].clip(lower=0)).mean()
    for kind in KINDS:
        made = results_on(hours, tmp_path, kind)
        assert in_year(made, 1, *SALES) == pytest.approx(by_hand, rel=2e-3), kind


def test_with_its_cables_losses_allowed_for_it_still_does(tmp_path):
    hours, resistance = random_hours(1, 120), {"cable.resistance_ohm_per_km": 0.5}
    sent = 100 * hours["wind"]
    by_hand = 8760 * ((sent - 25 * (sent / 300) ** 2) * hours["spot"].clip(lower=0)).mean()
    lossy = dict.fromkeys(("codesign", "topology"), resistance | {"cable.unit_mw": 100})
    for kind, changes in (lossy | {"bidding": {"designs.own.plant": resistance}}).items():
        made = results_on(hours, tmp_path, kind, changes)
        assert in_year(made, 1, *SALES) == pytest.approx(by_hand, rel=2e-3), kind
    made = results_on(hours, tmp_path, "overplanting", {"cable_losses": True})
    row = made["value"].merge(made["best"][["limit", "strategy", "rate"]]).iloc[0]
    kept = row["delivered_mwh"] / (row["delivered_mwh"] + row["lost_mwh"])
    lossless = 8760 * (sent * hours["spot"].clip(lower=0)).mean()
    assert 0.96 < kept < 0.99
    assert in_year(made, 1, *SALES) / kept == pytest.approx(lossless, rel=0.01)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    ("contract", "per_mwh"),
    [
        ({"kind": "cfd"}, [0, 70, 70]),
        ({"kind": "cfd", "negative_prices": "capped"}, [50, 70, 70]),
        ({"kind": "ppa", "negative_prices": "paid", "share": 0.5}, [25, 50, 80]),
        ({"kind": "premium", "negative_prices": "paid", "strike_per_mwh": 10}, [0, 40, 100]),
    ],
)
def test_a_contract_pays_and_runs_the_farm_until_it_ends(kind, contract, per_mwh, tmp_path):
    terms = {"contract": {"strike_per_mwh": 70, "years": 12} | contract}
    made = results_on(alike_days(), tmp_path, kind, terms)
    assert in_year(made, 12, *SALES) == pytest.approx(8760 * 80 * np.mean(per_mwh))
    assert in_year(made, 13, *SALES) == pytest.approx(8760 * 80 * np.mean([0, 30, 90]))


def test_a_ppas_buyer_bears_the_imbalance_and_a_cfds_holder_keeps_it(tmp_path):
    hours = random_hours(2).eval("later = spot + 200 * (0.55 - wind)")
    earned = {}
    for kind in ("ppa", "cfd"):
        contract = {"kind": kind, "strike_per_mwh": 70}
        earned[kind] = in_year(
            results_on(hours, tmp_path, "codesign", {"contract": contract}), 1, "imbalance"
        )
    assert earned["ppa"] == 0 > earned["cfd"]


def test_ageing_and_a_nominal_strike_wear_each_year_down(tmp_path):
    changes = {"farms.Bank.fade_percent_year": 1, "economics.inflation": 0.02}
    changes["contract"] = {"kind": "cfd", "strike_per_mwh": 70, "indexed": False}
    made = results_on(alike_days(), tmp_path, "codesign", changes)
    by_hand = 8760 * 80 * 70 * 2 / 3 * (0.99 / 1.02) ** 9
    assert in_year(made, 10, *SALES) == pytest.approx(by_hand)
    assert "inflation" not in str(made["summary"]["warnings"])


def test_whole_cables_are_laid_for_the_grid_limit_and_not_for_the_farm(tmp_path):
    changes = {"cable.unit_mw": 90, "grid_limit_mw": 85}
    made = results_on(alike_days(), tmp_path, "codesign", changes)
    assert "by a cable of 90 MW" in made["summary"]["answer"]


def test_a_grid_limit_in_gigawatts_is_doubted(tmp_path):
    made = results_on(alike_days(), tmp_path, "codesign", {"grid_limit_mw": 0.085})
    assert "Check that it is in MW" in " ".join(made["summary"]["warnings"])


def test_dear_deviations_without_a_weather_forecast_are_doubted(tmp_path):
    hours = random_hours(2).eval("later = spot + 400 * (0.55 - wind)")
    made = results_on(hours, tmp_path, "codesign")
    share = -in_year(made, 1, "imbalance") / in_year(made, 1, "wind sales")
    assert f"cost {100 * share:.0f} % of the wind's sales" in str(made["summary"]["warnings"])


def test_a_promise_under_a_contract_is_kept_and_on_other_terms_none_is_made(tmp_path):
    """Every day is alike, so the tree is exact. The contract covers 5 of the 20 years."""
    contract = {"kind": "cfd", "strike_per_mwh": 900, "years": 5}
    config = config_on(alike_days(), tmp_path, "codesign", {"contract": contract})
    study = KINDS["bidding"] | {"kind": "bidding", "designs": {"d": {"study": "s"}}}
    config["studies"] |= {"same": study, "other": study | {"contract": contract | {"kind": "ppa"}}}
    same, other = (results_of(config, name) for name in ("same", "other"))
    assert same["revenue"]["percent_of_promise"].max() == pytest.approx(100, abs=0.1)
    assert other["revenue"]["percent_of_promise"].isna().all()
    assert "strike_per_mwh" not in str(other["summary"]["warnings"])


BATTERIES = {
    "codesign": {"battery": {"share_of_rating": 0.4, "cost": {"per_kwh": 100}}},
    "topology": {"battery": {"power_mw": 40, "cost": {"per_kwh": 100}}},
    "bidding": {"designs.own.plant": {"batteries_mw.Shore": 40, "battery.cost.per_kwh": 100}},
}


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("codesign", {"battery.grid_charging": True, "reserve.required": True}),
        ("codesign", {"battery.end_of_day": "expected", "held_out_folds": 2}),
        ("topology", {"battery.grid_charging": True}),
        ("topology", {"grid_limit_mw": None, "landings.Shore.limit_mw": 70}),
        ("bidding", {"designs.own.plant.battery.grid_charging": True}),
        ("bidding", {"dispatch": "rule", "surplus": "sell"}),
        ("overplanting", {"cable_losses": True}),
    ],
)
def test_nothing_passes_the_grid_limit(kind, changes, seed, tmp_path):
    hours = random_hours(seed).eval("later = spot + 80 * (0.55 - wind)")
    lossy = {"cable.resistance_ohm_per_km": 0.5}
    lossy = {"bidding": {"designs.own.plant": lossy}, "overplanting": {}}.get(kind, lossy)
    config = config_on(hours, tmp_path, kind, {"grid_limit_mw": 70} | BATTERIES.get(kind, {}))
    config = overridden(config, {"studies.s": changes})
    config = overridden(config, {"studies.s": lossy})
    made = run_in_memory([Run(config).studies["s"].outcome.results])
    if kind == "overplanting":
        sent = made["s/operation.nc"]["delivered"]
        assert 70 < sent.max() < 72
        return
    if kind == "bidding":
        run = made["s/runs/own.nc"]
        flows = [run[name] for name in ("day_ahead_bid", "real_time_bid", "delivered")]
    else:
        (design,) = (one for path, one in made.items() if "/solutions/" in path)
        bid = design["bid"].isel(branch=design["parent"]).rename(period="interval")
        flows = [bid, bid + design["trade"]]
    assert max(float(abs(one).max()) for one in flows) == pytest.approx(70, abs=2)
    assert max(float(abs(one).max()) for one in flows) <= 70 + 1e-5


def test_a_battery_is_replaced_when_its_cycles_run_out_and_its_wear_is_paid_for(tmp_path):
    price = np.tile(np.repeat([10.0, 110], 12), 14)
    hours = alike_days().assign(spot=price, later=price)
    battery = {"share_of_rating": 0.1, "efficiency": 1, "start_share": 0, "daily_mwh_per_mw": None}
    battery |= {"cost": {"per_kwh": 100, "lifetime_cycles": 365 * 8}, "fade_percent_year": 2}

    def made(wear):
        return results_on(
            hours, tmp_path, "codesign", {"battery": battery | {"wear_per_mwh": wear}}
        )

    cheap, dear = made(30), made(101)
    assert in_year(cheap, 3, "battery trade") == pytest.approx(365 * 40 * 100 * 0.98**2)
    assert in_year(cheap, 1, "battery wear") == pytest.approx(-365 * 40 * 30)
    assert in_year(cheap, 8, "battery: replacement") == pytest.approx(-4e6)
    assert in_year(cheap, 9, "battery trade") == pytest.approx(365 * 40 * 100)
    assert in_year(dear, 1, "battery trade", "battery wear") == 0


@pytest.mark.parametrize("kind", KINDS)
def test_with_days_that_are_all_alike_the_p90_is_that_of_the_given_uncertainty(kind, tmp_path):
    made = results_on(alike_days(), tmp_path, kind, {"uncertainty.yield_percent": 8})
    row, revenue = made["economics"].iloc[0], ANNUITY * in_year(made, 1, *SALES) / 1e6
    lower = 1 - np.exp(-1.2816 * 0.08 - 0.08**2 / 2)
    assert (row["npv_million"] - row["npv_p90_million"]) / revenue == pytest.approx(
        lower, abs=0.006
    )
    assert row["lcoe_per_mwh"] / row["lcoe_p90_per_mwh"] == pytest.approx(1 - lower, abs=0.006)
    assert row["npv_p50_million"] == pytest.approx(row["npv_million"], abs=0.01 * revenue)
    assert row["irr_p90_percent"] < row["irr_p50_percent"]


def test_of_a_cheap_year_and_a_dear_one_the_p90_is_the_cheap_one(tmp_path):
    times = pd.date_range("2021", "2023", freq="h", inclusive="left", name="time_utc")
    price = np.where(times.year == 2021, 40.0, 80)
    hours = pd.DataFrame({"wind": 0.5, "spot": price, "later": price}, times)
    row = results_on(hours, tmp_path, "topology")["economics"].iloc[0]
    assert row["npv_million"] - row["npv_p90_million"] == pytest.approx(
        ANNUITY * 8760 * 50 * 20 / 1e6
    )


@pytest.mark.parametrize(
    ("kind", "changes", "message"),
    [
        ("codesign", {"contract": {"kind": "cdf", "strike_per_mwh": 70}}, "Did you mean cfd"),
        ("codesign", {"judged_on": {"year": 2024}}, "judged_on.year is not data"),
        ("topology", {"judged_on": {"farms.Bank.rating_mw": 5}}, "not the sites, their sizes"),
        ("codesign", {"judged_on": {"data_year": 1999}}, "0 whole days in 1999"),
        ("codesign", {"battery.duration_hours": [0, 4]}, "duration_hours should be above zero"),
        ("bidding", {"designs.own.plant.cable.unit_mw": 30}, "no multiple of cable.unit_mw"),
        ("overplanting", {"cable.model": "220kV_1000_copper"}, "220kV_1000mm2_copper"),
        (
            "overplanting",
            {"premium_per_mwh": 5, "contract": {"kind": "cfd", "strike_per_mwh": 70}},
            "premium_per_mwh cannot be given with contract",
        ),
    ],
)
def test_a_mistake_in_the_terms_is_named(kind, changes, message, tmp_path):
    with pytest.raises(skerry.SkerryError, match=message):
        results_on(alike_days(), tmp_path, kind, changes)


@pytest.mark.parametrize(
    ("mw", "may_go_without", "count"),
    [(0.5, True, 1), (0.5, False, 0), (20, True, 0), (0, True, 0)],
)
def test_a_token_battery_is_doubted_unless_the_settings_force_it(mw, may_go_without, count):
    chosen = SimpleNamespace(sizes=[1000, mw, 2 * mw], is_allowed=True)
    without = SimpleNamespace(sizes=[1000, 0, 0], is_allowed=may_go_without)
    parts = {"cable": "MW", "battery": "MW", "battery energy": "MWh"}
    doubts = token_batteries(SimpleNamespace(parts=parts, chosen=chosen, rivals=[chosen, without]))
    assert [one.startswith("The battery is only 500 kW") for one in doubts] == [True] * count
