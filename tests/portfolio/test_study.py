import numpy as np
import pandas as pd
import pytest
from islands import isle, results_of

import skerry
from skerry.runs.plan import Run

OBJECTIVES = ["co2_kt", "mismatch_mw", "battery_use_percent"]
COSTS = {
    "technologies__wind__cost": {"per_kw": 3000},
    "battery__cost": {"per_kwh": 300},
    "plant__fuel_price_per_mwh": 30,
}
FULL = {"compare": {"small": {"wind_mw": 2}}, "search__seeds": 2, "validation__folds": 4}


def run(**changes):
    return results_of(isle(**changes))


@pytest.fixture(scope="module")
def result():
    return skerry.run_study(isle(**FULL, today={"wind_mw": 2}), "isle")


def test_the_robust_front_promises_each_objectives_own_worst_year(result):
    front, years = result.tables["front"].set_index("design"), result.tables["years"]
    assert list(front) == ["approach", "wind_mw", "battery_mwh", *OBJECTIVES]
    robust, nominal = (
        front[front["approach"] == name][OBJECTIVES] for name in ("robust", "nominal")
    )
    worst = years.groupby("design").agg(dict(zip(OBJECTIVES, ["max", "max", "min"], strict=True)))
    np.testing.assert_allclose(robust, worst.loc[robust.index])
    last = years[years["weather_year"] == 2003].set_index("design")
    np.testing.assert_allclose(nominal, last.loc[nominal.index, OBJECTIVES])


def test_no_design_on_a_front_beats_another_in_everything(result):
    for _, front in result.tables["front"].groupby("approach"):
        costs = front[OBJECTIVES].to_numpy() * [1, 1, -1]
        beaten = (costs[:, None] <= costs).all(axis=2) & (costs[:, None] < costs).any(axis=2)
        assert not beaten.any()


def test_synthetic_data_is_named_in_the_summary_and_on_every_figure(result):
    assert result.summary["data_labels"] == ["Synthetic data: demand, wind."]
    assert {figure.get_supxlabel() for figure in result.figures.values()} == {
        "Synthetic data: demand, wind."
    }


def test_fixed_designs_are_replayed_beside_the_chosen_ones(result):
    co2 = result.tables["chosen"].set_index("design")["worst_co2_kt"]
    assert co2["no renewables"] == pytest.approx(30 / 0.37 * 3.6 * 74.1 / 1000)
    assert co2["small"] < co2["no renewables"]
    years = result.tables["years"].query("design == 'small'")
    assert result.summary["quantities"]["today.co2_kt"] == pytest.approx(years["co2_kt"].mean())


def test_the_risk_table_does_not_depend_on_the_number_of_shards():
    pd.testing.assert_frame_equal(run(monte_carlo__shards=7)["risk"], run()["risk"])


def test_seeds_differ_and_their_merged_front_is_at_least_as_good_as_each(result):
    volumes = result.tables["convergence"].pivot(
        index=["approach", "generation"], columns="seed", values="hypervolume"
    )
    assert (volumes["merged"] >= volumes[["1", "2"]].max(axis=1)).all()
    assert (volumes["1"] != volumes["2"]).all()
    assert volumes.at[("robust", 5), "merged"] > volumes.at[("robust", 1), "merged"]
    assert any("may not have converged" in note for note in result.summary["notes"])


def test_validation_leaves_out_each_year_once(result):
    unseen = result.tables["unseen_years"].query("quantity == 'co2_kt'")
    assert (
        unseen.groupby("approach")["weather_year"].apply(list).tolist() == [[2001, 2002, 2003]] * 2
    )


def test_with_one_design_only_the_worst_year_breaks_the_robust_promise():
    fixed = {"technologies__wind__capacity_mw": 5, "battery__capacity_mwh": 0}
    results = run(**fixed, inputs__wind__synthetic__years=5, validation__folds=5)
    co2 = results["years"].query("design == 'robust-1'")["co2_kt"].to_numpy()
    rows = results["validation"].query("quantity == 'co2_kt'").set_index("approach")
    assert rows.at["robust", "missed_percent"] == 20
    assert rows.at["robust", "largest_miss"] == pytest.approx(np.diff(np.sort(co2))[-1])
    assert rows.at["nominal", "missed_percent"] == pytest.approx(
        100 * np.mean(co2 > np.roll(co2, 1))
    )
    assert not results["price_of_robustness"]["price"].any()


def test_robustness_under_a_cap_costs_money_and_saves_co2():
    results = run(
        **COSTS,
        inputs__wind__synthetic={"kind": "wind", "years": 4, "yearly_spread": 0.1},
        objectives=["annual_cost_million"],
        constraints={"co2_kt": {"max": 7}},
        search={"population": 20, "generations": 25, "seeds": 1},
        validation__folds=4,
    )
    price = results["price_of_robustness"].set_index("quantity")["price"]
    assert price["annual_cost_million"] > 0 > price["co2_kt"]
    assert results["front"]["co2_kt"].tolist() == pytest.approx([7, 7], abs=0.05)


def test_the_mean_as_the_aggregate_promises_the_mean_year():
    results = run(aggregate="mean")
    robust = results["front"].query("approach == 'robust'").set_index("design")[OBJECTIVES]
    means = results["years"].groupby("design")[OBJECTIVES].mean()
    np.testing.assert_allclose(robust, means.loc[robust.index])


def test_the_recommended_design_is_the_cheapest_under_the_cap_in_whole_units():
    results = run(
        **COSTS,
        objectives=["co2_kt", "annual_cost_million"],
        technologies__wind__unit_mw=5,
        battery__unit_mwh=15,
        co2_cap_kt=6,
        compare={
            f"{w} {b}": {"wind_mw": w, "battery_mwh": b}
            for w in range(0, 21, 5)
            for b in (0, 15, 30)
        },
    )
    designs = results["chosen"].set_index("approach")
    allowed = designs.loc["fixed"].query("worst_co2_kt <= 6")
    best = allowed.nsmallest(1, "worst_annual_cost_million").iloc[0]
    assert 1 < len(allowed) < 15
    sizes = ["wind_mw", "battery_mwh"]
    assert designs.loc["robust", sizes].tolist() == best[sizes].tolist()
    name = designs.at["robust", "design"]
    costs = results["costs"].groupby("design")["annual_cost_million"].sum()
    years = results["years"].groupby("design")["annual_cost_million"].mean()
    assert costs[name] == pytest.approx(years[name])


def test_the_secondary_front_is_unbeaten_under_the_cap():
    results = run(co2_cap_kt=7, search__population=40)
    capped = (
        results["front"].query("approach == 'robust' and co2_kt <= 7").sort_values("mismatch_mw")
    )
    use = capped["battery_use_percent"]
    unbeaten = capped["design"][use > use.cummax().shift(fill_value=-1)]
    assert set(results["secondary_front"].query("approach == 'robust'")["design"]) == set(unbeaten)
    assert results["chosen"].set_index("approach").at["robust", "design"] == unbeaten.iloc[0]


def test_after_a_short_search_the_recommended_design_uses_all_of_its_cap():
    results = run(co2_cap_kt=7)
    promised = results["chosen"].set_index("approach").loc[["nominal", "robust"], "promised_co2_kt"]
    assert promised.between(6.98, 7).tolist() == [True, True]


def test_battery_use_has_no_say_in_the_knee(result):
    front = result.tables["front"].query("approach == 'robust'").sort_values("co2_kt")
    plane = front[front["mismatch_mw"] == front["mismatch_mw"].cummin()].set_index("design")
    plane = plane[["co2_kt", "mismatch_mw"]]
    knee = ((plane - plane.min()) / (plane.max() - plane.min())).sum(axis=1).idxmin()
    assert knee in set(result.tables["chosen"]["design"])


def test_a_cap_that_no_design_meets_gets_a_warning():
    warnings = run(co2_cap_kt=0.001)["summary"]["warnings"]
    assert any("No robust design is under co2_cap_kt" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            {"plant__rating_mw": 0.5},
            r"unserved_percent is ([\d.]+), which is [\d.]+ above its max of 0\. Allow more",
        ),
        (
            {"constraints": {"renewable_percent": {"min": 99.9}}},
            r"\), renewable_percent is [\d.]+, which is [\d.]+ below its min of 99.9\.",
        ),
    ],
)
def test_without_a_feasible_design_the_failing_constraint_is_named(change, message):
    with pytest.raises(skerry.SkerryError, match=message):
        run(**change)


@pytest.mark.parametrize(
    "objectives",
    [["annual_cost_million"], ["co2_kt", "lcoe_per_mwh", "unserved_percent", "excess_gwh"]],
)
def test_one_to_four_objectives_give_fronts_and_figures(objectives):
    sizes = {"battery__charge_mw": [0, 5], "battery__discharge_mw": 3}
    small_plant = {"plant__rating_mw": 2} if len(objectives) > 1 else {}
    result = skerry.run_study(isle(**COSTS, **sizes, **small_plant, objectives=objectives), "isle")
    front = result.tables["front"]
    assert list(front)[4:6] == ["battery_charge_mw", "battery_discharge_mw"]
    assert list(front)[6 : 6 + len(objectives)] == objectives
    assert (len(front) == 2) == (len(objectives) == 1)


def test_one_fixed_design_on_one_year_still_gives_a_study():
    fixed = {"technologies__wind__capacity_mw": 0, "battery__capacity_mwh": 0}
    config = isle(**fixed, inputs__wind__synthetic__years=1, validation__folds=2)
    result = skerry.run_study(config, "isle")
    assert result.tables["front"]["wind_mw"].tolist() == [0, 0]
    assert result.tables["validation"].empty
    assert any("one weather year" in note for note in result.summary["notes"])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"objectives": ["co2"]}, "objectives has co2, not a measure. Did you mean co2_kt?"),
        ({"objectives": ["lcoe_per_mwh"]}, "wind.cost is missing. lcoe_per_mwh needs it"),
        ({"battery__cost": {"per_kwh": 1}}, "wind.cost is missing. Other parts have costs"),
        ({"constraints": {"co2_kt": {"min": 1}}}, "constraints.co2_kt takes max and nothing else"),
        ({"mode": "simulate"}, "wind.capacity_mw should be one number where mode is simulate"),
        ({"battery": {"capacity_mwh": [1, 3], "unit_mwh": 4}}, "no whole number of units of 4"),
        ({"plant": {"rating_mw": 1, "minimum_mw": 2}}, "minimum_mw is above rating_mw"),
        ({"cooling": {"temperature": "wind"}}, "cooling needs annual_gwh"),
        ({"validation__folds": 1}, "folds cannot be 1"),
    ],
)
def test_a_mistake_in_the_settings_stops_the_study_before_it_starts(change, message):
    with pytest.raises(skerry.SkerryError) as error:
        Run(isle(**change))
    assert message in str(error.value)
