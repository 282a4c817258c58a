"""The recommendation, its case against today, the steps to less CO2, and the futures."""

import numpy as np
import pandas as pd
import pytest
from islands import isle, results_of
from scipy.optimize import brentq

import skerry
from skerry.runs.plan import Run
from skerry.settings import overridden

OPTIMA = {None: 1.154904, 0.5: 1.419662, 0.25: 1.752964, 0.1: 2.481762}
"""PyPSA 1.4.0 gives these least annual costs for Ouessant, by CO2 cap."""
OUESSANT = {
    "kind": "portfolio",
    "demand": "site.demand_kw",
    "technologies": {
        "pv": {
            "kind": "solar",
            "output": "site.pv_cf",
            "capacity_mw": [0, 10],
            "land_ha_per_mw": 1.5,
        }
        | {"cost": {"per_kw": 1200, "upkeep_per_kw_year": 20}},
        "wind": {
            "kind": "wind",
            "output": "site.wind_cf",
            "capacity_mw": [0, 5],
            "land_ha_per_mw": 0.3,
        }
        | {"cost": {"per_kw": 3500, "upkeep_per_kw_year": 100}},
    },
    "battery": {
        "capacity_mwh": [0, 30],
        "cost": {"per_kwh": 350, "lifetime_years": 15, "upkeep_percent": 100 / 35},
    },
    "plant": {
        "rating_mw": 1.8,
        "efficiency": 1 / 2.4,
        "fuel_price_per_mwh": 100,
        "cost": {"per_kw": 400},
    },
    "objectives": ["co2_kt", "annual_cost_million"],
    "search": {"population": 30, "generations": 15, "seeds": 1},
    "monte_carlo": {"samples": 2, "shards": 1},
    "co2_steps_kt": [],
    "alternatives": {"count": 0},
}
SIZES = ["pv_mw", "wind_mw", "battery_mwh"]
PRICED = {
    "technologies__wind__cost": {"per_kw": 3000},
    "battery__cost": {"per_kwh": 300},
    "plant__fuel_price_per_mwh": 50,
    "objectives": ["co2_kt", "net_present_cost_million"],
    "co2_steps_kt": [],
    "alternatives": {"count": 0},
}


@pytest.fixture(scope="module")
def ouessant(test_data):
    columns = {"demand_kw": {"units": "kW"}, "pv_cf": {"units": "1"}, "wind_cf": {"units": "1"}}
    site = {"file": str(test_data / "references/ouessant_hourly.csv"), "columns": columns}
    return lambda changes: {
        "run": "r",
        "inputs": {"site": site},
        "studies": {"isle": overridden(OUESSANT, changes)},
    }


@pytest.fixture(scope="module")
def whole(ouessant):
    return skerry.run_study(
        ouessant({"co2_steps_kt": [0.5, 0.25, 0.1], "alternatives.count": 4}), "isle"
    )


def recommended(made):
    return made["chosen"].set_index("approach").loc["robust"]


def test_after_a_short_search_the_front_is_at_pypsas_optimum_under_each_cap(whole):
    front = whole.tables["front"].query("approach == 'robust'")
    for cap, optimum in OPTIMA.items():
        least = front[front["co2_kt"] <= (cap or np.inf)]["annual_cost_million"].min()
        assert optimum - 1e-6 < least < 1.003 * optimum
    assert recommended(whole.tables)["promised_lcoe_per_mwh"] == pytest.approx(170.47, abs=0.01)
    assert {"co2_steps", "alternatives"} < set(whole.figures)


@pytest.mark.parametrize("cap", [None, 0.25])
def test_the_bound_is_pypsas_optimum(ouessant, cap):
    summary = results_of(ouessant({"bound": True, "co2_cap_kt": cap}))["summary"]
    assert summary["quantities"]["bound.annual_cost_million"] == pytest.approx(
        OPTIMA[cap], rel=1e-6
    )
    assert summary["quantities"]["bound.gap_percent"] < 0.3
    assert "no design and no operator can do better than" in " ".join(summary["notes"])


def test_bounds_that_the_design_does_not_touch_do_not_move_it(ouessant, whole):
    wide = {"technologies.pv.capacity_mw": [0, 300], "technologies.wind.capacity_mw": [0, 70]}
    made = results_of(ouessant(wide | {"battery.capacity_mwh": [0, 1000]}))
    np.testing.assert_allclose(
        *(recommended(one)[SIZES].astype(float) for one in (made, whole.tables)), atol=0.03
    )
    assert not made["parts"].query("design.str.startswith('robust')")["at_bound"].any()


def test_the_knee_stays_among_the_chosen_and_can_be_asked_for(ouessant, whole):
    knee = whole.tables["chosen"].set_index("design").loc["knee"]
    made = results_of(ouessant({"recommend": "knee"}))
    assert recommended(made)[SIZES].tolist() == knee[SIZES].tolist()
    assert "The cheapest design of all has an LCOE of 170 EUR/MWh." in made["summary"]["notes"]


def test_the_case_against_today_is_that_of_a_sum_by_hand(whole):
    design, saving = recommended(whole.tables), whole.tables["savings"].iloc[0]
    pv_kw, wind_kw, kwh = 1000 * design[SIZES]
    litres = 0.24 * 6_774_979 - design["worst_fuel_l"]
    investment, yearly = (
        1200 * pv_kw + 3500 * wind_kw + 350 * kwh,
        litres - 20 * pv_kw - 100 * wind_kw - 10 * kwh,
    )

    def npv(rate):
        again = 350 * kwh * ((1 + rate) ** -15 - (1 + rate) ** -25 / 3)
        return yearly * (1 - (1 + rate) ** -25) / rate - investment - again

    expected = [investment / 1e6, yearly / 1e6, npv(0.05) / 1e6, investment / yearly]
    expected += [100 * brentq(npv, 0.01, 1), litres, litres * 2.6676e-3]
    assert saving.iloc[1:].tolist() == pytest.approx(expected, rel=1e-6)
    assert "It pays back in 6.0 years, at an IRR of 16.3 %." in " ".join(whole.summary["notes"])
    figures = {one["name"]: one for one in whole.summary["key_figures"]}
    assert figures["Investment"]["remark"] == "payback 6.0 years, IRR 16.3 %"
    co2 = figures["CO2 a year"]
    assert co2["base_value"] - co2["value"] == pytest.approx(litres * 2.6676e-3)


def test_each_step_costs_more_for_a_tonne_and_a_price_between_two_picks_a_design_between(
    ouessant, whole
):
    steps = whole.tables["co2_steps"].set_index("design")
    assert list(steps.index) == [
        "as today",
        "cheapest",
        "under 0.5 kt",
        "under 0.25 kt",
        "under 0.1 kt",
    ]
    per_t = steps["cost_per_t"].iloc[1:]
    assert per_t.is_monotonic_increasing
    assert per_t.iloc[2] == pytest.approx(1e6 * (OPTIMA[0.25] - OPTIMA[0.5]) / 250, rel=0.02)
    taxed = results_of(ouessant({"economics.co2_price_per_t": per_t.iloc[2]}))
    assert 0.25 < recommended(taxed)["promised_co2_kt"] < 0.5


def test_alternatives_cost_at_most_five_per_cent_more_and_one_does_without_pv(ouessant, whole):
    near = whole.tables["alternatives"].set_index("design")
    assert 2 < len(near) <= 4
    assert near["extra_cost_percent"].between(0, 5 + 1e-6).all()
    assert near["pv_mw"].max() > 1.5 * recommended(whole.tables)["pv_mw"]
    without = results_of(ouessant({"technologies.pv.capacity_mw": 0}))
    assert near.at["no pv", "promised_annual_cost_million"] == pytest.approx(
        recommended(without)["promised_annual_cost_million"], rel=1e-4
    )


def test_one_year_of_weather_claims_no_robustness_and_plans_no_validation(ouessant, whole):
    assert not [job for job in Run(ouessant({})).graph if "validation" in job.name]
    (warning,) = whole.warnings
    assert "one year of weather" in warning
    assert "chosen on" not in " ".join([whole.answer, *whole.summary["notes"]])


def test_years_in_which_only_the_demand_differs_are_not_called_weather_years():
    config = isle(
        inputs__wind__synthetic__years=1, inputs__demand__synthetic__years=3, validation__folds=5
    )
    assert sum("validation" in job.name for job in Run(config).graph) == 3
    summary = results_of(config)["summary"]
    assert "the worst of 3 years that share one year of weather" in summary["answer"]
    assert "never saw" not in " ".join([summary["answer"], *summary["notes"]])
    assert any("one year of weather" in one for one in summary["warnings"])


def test_today_is_what_exists_with_the_fewest_sets_that_serve_it():
    sets = {
        "count": [1, 20],
        "rating_mw": 1,
        "fuel": {"l_per_kwh": 0.25, "price_per_l": 1},
        "cost": {"per_kw": 500},
    }
    config = isle(**PRICED, generators={"diesel": sets})
    study = config["studies"]["isle"]
    study["technologies"]["old"] = study["technologies"]["wind"] | {
        "capacity_mw": 2,
        "existing": True,
        "cost": None,
    }
    del study["plant"]
    made = results_of(config)
    peak_mw = float(skerry.read_input(config, "demand").to_dataarray().max())
    assert made["chosen"].set_index("design").at["no renewables", "diesel_count"] == np.ceil(
        peak_mw
    )
    today = made["co2_steps"].iloc[0]
    assert today[["wind_mw", "old_mw", "battery_mwh"]].tolist() == [0, 2, 0]
    assert today["diesel_count"] <= np.ceil(peak_mw)


FUTURES = {"fuel_price_factor": [0.5, 2], "cost_factor": {"wind": [0.9, 1.1]}, "count": 6}


@pytest.fixture(scope="module")
def uncertain():
    return skerry.run_study(
        isle(**PRICED, futures=FUTURES | {"resource_factor": {"wind": [0.8, 1]}}), "isle"
    )


def test_the_tornado_has_each_ends_cost_with_the_widest_swing_first(uncertain):
    tornado, design = uncertain.tables["tornado"], recommended(uncertain.tables)
    assert tornado["setting"].tolist()[:3] == ["as given", "fuel_price_factor", "fuel_price_factor"]
    change = tornado.set_index(["setting", "end"])["net_present_cost_million"] - tornado.iloc[0, 3]
    assert change["cost_factor.wind", "high"] == pytest.approx(0.3 * design["wind_mw"])
    flows = uncertain.tables["cash_flow"].query(f"design == '{design['design']}'")
    fuel = -flows[flows["item"] == "plant fuel and CO2"]["present_value_million"].sum()
    assert change["fuel_price_factor"].tolist() == pytest.approx([-fuel / 2, fuel])
    assert (
        change["resource_factor.wind", "low"]
        > 0
        == pytest.approx(change["resource_factor.wind", "high"])
    )
    assert {"tornado", "regret"} < set(uncertain.figures)


def test_a_design_for_the_worst_future_builds_more_and_the_monte_carlo_spreads_wider(uncertain):
    plain = results_of(isle(**PRICED))
    assert recommended(uncertain.tables)["wind_mw"] > 1.2 * recommended(plain)["wind_mw"]
    spreads = [
        one["risk"]
        .query("approach == 'robust' and quantity == 'net_present_cost_million'")["sd"]
        .item()
        for one in (plain, uncertain.tables)
    ]
    assert spreads[1] > 3 * spreads[0]


def test_regret_is_against_the_best_design_for_each_future(uncertain):
    each, regret = uncertain.tables["futures"], uncertain.tables["regret"].set_index("design")
    assert (each["regret_million"] > -1e-9).all()
    pd.testing.assert_series_equal(
        regret["worst_regret_million"],
        each.groupby("design", sort=False)["regret_million"].max(),
        check_names=False,
    )
    one = each.iloc[0]
    known = PRICED | {
        "plant__fuel_price_per_mwh": 50 * one["fuel_price_factor"],
        "technologies__wind__cost": {
            "per_kw": 3000 * one["cost_factor.wind"] / one["resource_factor.wind"]
        },
        "nominal_year": int(one["weather_year"]),
    }
    best = (
        results_of(isle(**known))["chosen"]
        .set_index("approach")
        .at["nominal", "promised_net_present_cost_million"]
    )
    assert one["net_present_cost_million"] - one["regret_million"] == pytest.approx(best, rel=1e-3)


def test_the_stock_algorithm_gives_a_front_and_the_same_advice():
    stock = results_of(isle(**PRICED, search__algorithm="nsga2"))
    assert len(stock["front"]) > 4
    costs = [
        recommended(one)["promised_net_present_cost_million"]
        for one in (stock, results_of(isle(**PRICED)))
    ]
    assert costs[0] == pytest.approx(costs[1], rel=1e-4)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"bound": True}, "bound needs costs"),
        ({"recommend": "cheapest"}, "recommend needs costs"),
        (PRICED | {"bound": True, "step_minutes": 5}, "needs 15 minutes or more"),
        (PRICED | {"futures": {}}, "futures has no range"),
        (PRICED | {"futures": {"cost_factor": {"wnd": [1, 2]}}}, "Did you mean wind"),
        (PRICED | {"futures": {"fuel_price_factor": [2, 1]}}, r"should be \[lowest, highest\]"),
        (PRICED | {"futures": {"fuel_price_factor": [70, 150]}}, "less than or equal to 10"),
        ({"demand_growth": 2}, "demand_growth should be less than or equal to 0.2"),
    ],
)
def test_advice_that_cannot_be_given_is_refused_before_any_job(changes, message):
    with pytest.raises(skerry.SkerryError, match=message):
        Run(isle(**changes))


def test_a_note_says_how_often_a_resampled_year_exceeds_the_cap():
    cheapest = results_of(isle(**PRICED))["chosen"].set_index("approach").loc["robust"]
    cap = round(0.8 * cheapest["worst_co2_kt"], 2)
    made = results_of(isle(**PRICED, co2_cap_kt=cap, monte_carlo__samples=100))
    over = int((made["samples"]["delivered"].sel(approach="robust", measure="co2_kt") > cap).sum())
    assert over
    assert any(f"exceeds the CO2 cap in {over} % of" in one for one in made["summary"]["notes"])
