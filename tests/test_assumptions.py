"""Where each setting came from, and the warnings."""

import numpy as np
import pandas as pd
import pytest
from islands import results_of
from projects import config_of, planned, results
from support import REPOSITORY

import skerry
from skerry.runs.config import read_config
from skerry.runs.kinds import kinds

PAPERS_WAY = {"economics": False}
LAID_OUT = {
    "farms.Bank.layout": {"rows": 1, "columns": 2, "spacing_m": 1500},
    "farms.Bank.rotor_diameter_m": 240,
    "farms.Bank.losses.wake_percent": 0,
}


def one_warning(warnings):
    (warning,) = warnings
    return warning


@pytest.mark.parametrize("kind", kinds())
def test_no_starter_has_a_warning_but_that_a_tree_undervalues_a_second_market(kind):
    config = read_config(REPOSITORY / "resources/starters" / f"{kind}.yaml")
    made = results_of(config, *config["studies"])
    warnings = made["summary"]["warnings"]
    # Whether the radial case is warned too depends on the days that this processor samples.
    assert sum(not one.startswith("radial.") for one in warnings) == (kind == "topology")
    assert all("the gain from a second market" in one for one in warnings)
    assert {"given", "default"} <= set(made["assumptions"]["origin"])
    assert not made["assumptions"]["setting"].duplicated().any()


def test_a_row_has_its_value_its_unit_and_its_origin():
    rows, _ = planned("codesign")
    assert rows["farms.Bank.rating_mw"] == [30, "MW", "given"]
    assert rows["farms.Bank.turbine.model"] == ["IEA_Reference_15MW_240", "", "given"]
    assert rows["farms.Bank.shear_exponent"] == [0.11, "", "default"]
    assert rows["economics.exchange.USD"] == [0.8, "GBP/USD", "given"]
    assert rows["economics.years"] == [25, "years", "default"]
    assert rows["battery.efficiency"] == [0.91, "", "Sharma et al. 2025"]
    assert rows["tree.branches"] == ["[3, 2]", "", "given"]
    assert not {"reserve.joint_droop", "farms.Bank.wake_decay", "economics.inflation"} & set(rows)


def test_a_setting_that_a_case_changes_stands_once_for_each_case():
    rows, _ = planned("codesign", {"cases": {"a": None, "b": {"cable.margin": 1.3}}})
    assert rows["cases.a.cable.margin"] == [1.1, "", "Sharma et al. 2025"]
    assert rows["cases.b.cable.margin"] == [1.3, "", "given"]
    assert "cable.margin" not in rows


def test_a_small_farm_without_economics_is_told_of_the_papers_converters_and_tax_credit():
    made = results("codesign", {"battery.share_of_rating": 0}, **PAPERS_WAY)
    warning = one_warning(made["summary"]["warnings"])
    assert "611 M USD for each converter station" in warning
    assert "economics.credit_share of 0.3, a US tax credit" in warning
    assert "which leaves out turbines" in made["summary"]["answer"]
    rows = made["assumptions"].set_index("setting")
    assert rows.at["cable.converter_cost.fixed", "origin"] == "Sharma et al. 2025"
    assert made["economics"].at[0, "investment_million"] == pytest.approx(1222 + 3.375, abs=0.3)


def test_the_papers_own_case_is_not_warned_of_its_own_constants():
    _, warnings = planned("codesign", {"published": "sharma2025_codesign"}, **PAPERS_WAY)
    assert warnings == []


@pytest.mark.parametrize(
    ("kind", "changes", "words"),
    [
        (
            "portfolio",
            {"technologies.wind.cost.per_kw": 1_600_000},
            "per_kw is 1,600,000 GBP/kW, far",
        ),
        ("portfolio", {"technologies.wind.cost.per_kw": 1.6}, "per_kw is 1.6 GBP/kW, far outside"),
        ("portfolio", {"technologies.wind.hub_height_m": 11_000}, "hub_height_m is 11,000 m, far"),
        ("portfolio", {"technologies.wind.losses.availability_percent": 0.96}, "usual 70 to 100"),
        ("portfolio", {"technologies.wind.losses": None}, "technologies.wind.losses is not given"),
        ("portfolio", {"search.population": 50}, "search has no effect where mode is simulate"),
        ("portfolio", {"economics.inflation": 0.02}, "inflation has no effect without tax or debt"),
        ("portfolio", {"economics.exchange.JPY": 190}, "Check that it is not upside down"),
        (
            "portfolio",
            {"economics.years": 30, "technologies.wind.cost.per_kw": 900},
            "bought again",
        ),
        ("codesign", {"battery.cost.per_kwh": 0}, "battery.cost is nothing for each added MW"),
        ("overplanting", {"market.reserve_up_price": "prices.reserve_up"}, "sells no reserve"),
        (
            "hub",
            {"electrolyser": {"power_mw": 5, "quota_kg": 90}},
            "Give electrolyser.yield_kg_mwh",
        ),
        ("codesign", {"cable.converter_cost.fixed": 120}, "fixed is 120 GBP, far outside"),
        ("codesign", {"farms.Bank.cost.per_kw": 2500}, "farms.Bank.cost has no O&M"),
        ("overplanting", {"wind.cost.per_kw": 2500}, "wind.cost has no O&M"),
        ("codesign", {"farms.Bank.hub_height_m": 15}, "less than the rotor's radius of 120 m"),
        ("codesign", LAID_OUT | {"farms.Bank.layout.rows": 40}, "80 rotors of 240 m, which do not"),
        ("codesign", LAID_OUT | {"farms.Bank.rotor_diameter_m": 200}, "the turbine's is 240 m"),
        ("portfolio", {"economics.escalation.fuel": 0.2}, "usual -0.1 to 0.1"),
        (
            "bidding",
            {
                "designs.own.plant.cable": None,
                "designs.own.plant.cable.voltage_kv": 160,
                "designs.own.plant.cable.resistance_ohm_per_km": 0.1,
            },
            "cable.reference_mw (now 2,600 MW)",
        ),
        ("grid_storage", {"economics.costs": None}, "batteries.cost is not given"),
    ],
)
def test_one_doubtful_setting_gets_one_warning_that_names_it(kind, changes, words):
    assert words in one_warning(planned(kind, changes)[1])


def test_a_cable_of_which_only_the_conductor_is_given_is_told_whose_armour_it_has():
    config = config_of("overplanting")
    cable = config["studies"]["s"]["cable"]
    config["studies"]["s"]["cable"] = {key: cable[key] for key in ("voltage_kv", "conductor")}
    warning = one_warning(results_of(config, "s")["summary"]["warnings"])
    assert "Daminov et al. 2022" in warning
    assert warning.endswith("cable.fillers and cable.armour.")


def test_a_price_is_judged_in_its_own_currency():
    def warnings(currency, per_kw):
        money = {"economics": None, "economics.currency": currency, "plant.fuel_price_per_mwh": 0}
        return planned("portfolio", money | {"technologies.wind.cost.per_kw": per_kw})[1]

    assert warnings("IDR", 30_000_000) == warnings("JPY", 250_000) == warnings("shells", 1) == []
    assert len(warnings("IDR", 1600)) == 1


SEARCHED = {
    "mode": "optimise",
    "search": {"population": 12, "generations": 8, "seeds": 1},
    "validation.folds": 0,
    "monte_carlo": {"samples": 4, "shards": 1},
}


@pytest.mark.parametrize(
    ("kind", "changes", "words"),
    [
        ("portfolio", {"technologies.wind.capacity_mw": 10_000}, "reaches 10 GW, far too much"),
        ("portfolio", {"annual_demand_gwh": 40_000}, "next to nothing for a demand of 40 TWh"),
        ("portfolio", {"plant.rating_mw": 8000}, "plant.rating_mw reaches 8 GW, far too much"),
        ("codesign", {"battery.cost.per_kwh": 5}, "upper bound of battery.share_of_rating"),
        ("topology", {"battery.power_mw": [0.01, 1]}, "lower bound of battery.power_mw"),
        ("overplanting", {"rates": [1, 1.02], "premium_per_mwh": 90}, "upper bound of rates"),
        (
            "portfolio",
            SEARCHED
            | {"technologies.wind.capacity_mw": [0, 2], "objectives": ["annual_cost_million"]},
            "upper bound of technologies.wind.capacity_mw holds wind at 2 MW",
        ),
    ],
)
def test_a_size_on_its_bound_or_out_of_all_proportion_gets_a_warning(kind, changes, words):
    made = results(kind, changes)
    warnings = [one for one in made["summary"]["warnings"] if "one year of weather" not in one]
    assert words in one_warning(warnings)
    assert made["parts"]["at_bound"].any() == ("bound" in words)


def test_a_cable_whose_converters_grow_with_it_is_not_free_to_size():
    assert planned("codesign", {"cable.cost": {"per_km": 900_000}})[1] == []


def test_a_rule_that_throws_a_surplus_away_is_named_where_it_costs_over_one_per_cent():
    config = config_of("bidding", {"designs.own.plant.market.real_time_step_minutes": 60})
    assert "surplus" not in str(results_of(config, "s")["summary"]["warnings"])
    del config["studies"]["s"]["surplus"]
    assert "Set surplus to sell" in str(results_of(config, "s")["summary"]["warnings"])


def test_a_default_duty_that_falls_on_the_turbines_alone_gets_a_warning():
    config = config_of("codesign", {"battery.share_of_rating": 0})
    del config["studies"]["s"]["reserve"]
    made = results_of(config, "s")
    assert "holds back some wind" in one_warning(made["summary"]["warnings"])
    assert len(made["droop_check"]) == 3


def test_a_farm_without_reserve_is_not_shown_the_papers_grid():
    result = skerry.run_study(config_of("codesign"), "s")
    assert not {"droop", "frequency"} & set(result.figures)
    assert result.tables["droop_check"].empty
    assert not result.tables["assumptions"]["setting"].str.contains("grid_trip|_hz").any()


def test_a_search_without_costs_is_told_so():
    changes = SEARCHED | {"technologies.wind.capacity_mw": [0, 9], "plant.fuel_price_per_mwh": None}
    _, warnings = planned("portfolio", changes, economics=False)
    assert one_warning(warnings).startswith("technologies.wind.cost is nothing")


def prices_file(folder, values, step):
    times = pd.date_range("2001-01-01", periods=len(values), freq=step, tz="UTC")
    table = pd.DataFrame(
        {"time": times, "day_ahead (GBP/MWh)": values, "real_time (GBP/MWh)": values}
    )
    table.to_csv(folder / "prices.csv", index=False)
    return {"file": str(folder / "prices.csv")}


def test_a_battery_that_the_default_droop_duty_forces_is_named_as_that(tmp_path):
    flat = prices_file(tmp_path, np.full(8760, 100.0), "h")
    config = config_of("codesign", prices=flat)
    del config["studies"]["s"]["reserve"]
    summary = results_of(config, "s")["summary"]
    assert one_warning(summary["warnings"]).startswith("The droop duty sizes the battery (")
    config["studies"]["s"]["reserve"] = {"frequency_hz": 60}
    summary = results_of(config, "s")["summary"]
    assert not summary["warnings"]
    assert any(note.startswith("The droop duty sizes") for note in summary["notes"])


@pytest.mark.parametrize(("swing", "step_minutes", "count"), [(60, 60, 1), (60, 15, 0), (1, 60, 0)])
def test_quarter_hours_that_are_averaged_get_a_warning_only_if_they_differ(
    tmp_path, swing, step_minutes, count
):
    quarters = np.arange(96 * 40)
    prices = 80 + 30 * np.sin(quarters / 15) + swing * (-1) ** quarters
    made = results(
        "hub", {"step_minutes": step_minutes}, prices=prices_file(tmp_path, prices, "15min")
    )
    warnings = made["summary"]["warnings"]
    assert len(warnings) == count
    assert all(
        "from steps of 15 minutes to 1 hour" in one and "Lower step_minutes" in one
        for one in warnings
    )


def test_a_sweep_has_its_points_warnings_and_marks_what_it_varies():
    config = config_of("portfolio")
    config["studies"]["s"]["sweep"] = {"technologies.wind.hub_height_m": [150, 11_000]}
    result = skerry.run_study(config, "s")
    assert one_warning(result.warnings).startswith(
        "At 1 of 2 points: technologies.wind.hub_height_m"
    )
    values = result.tables["assumptions"].set_index("setting")["value"]
    assert values["technologies.wind.hub_height_m"] == "differs by point"
    assert values["economics.currency"] == "GBP"


@pytest.mark.parametrize(
    ("wind_mw", "pv_mw", "mwh", "words"),
    [
        (0.009, 0.03, 0.05, "With 9 kW of wind, 30 kW of pv and 50 kWh of battery"),
        (0.9, 3, 700, "With 900 kW of wind, 3 MW of pv and 700 MWh of battery"),
    ],
)
def test_an_answer_lists_every_part_in_a_unit_that_suits_it(wind_mw, pv_mw, mwh, words):
    pv = {"kind": "solar", "output": "demand", "output_rating_mw": 10, "capacity_mw": pv_mw}
    changes = {"technologies.wind.capacity_mw": wind_mw, "technologies.pv": pv}
    summary = results("portfolio", changes | {"battery.capacity_mwh": mwh})["summary"]
    assert summary["answer"].startswith(words)
