import numpy as np
import pandas as pd
import pytest
from support import small_config

import skerry

OBJECTIVES = ["co2_kt", "mismatch_mw", "battery_use_percent"]


def run(**changes):
    changes = {f"studies__isle__{key}": value for key, value in changes.items()}
    return skerry.run_study(small_config(**changes), "isle")


@pytest.fixture(scope="module")
def result():
    return run(compare={"today": {"wind_mw": 2}})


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
    assert co2["today"] < co2["no renewables"]


def test_the_risk_table_does_not_depend_on_the_number_of_shards(result):
    pd.testing.assert_frame_equal(run(monte_carlo__shards=7).tables["risk"], result.tables["risk"])


def test_the_chosen_design_keeps_under_a_cap_or_says_that_none_does():
    capped, impossible = run(co2_cap_kt=7), run(co2_cap_kt=0.001)
    assert capped.summary["quantities"]["robust.promised_co2_kt"] <= 7
    assert any("No robust design is under the cap" in note for note in impossible.summary["notes"])


def test_a_plant_too_small_for_any_design_is_reported_with_the_shortfall():
    with pytest.raises(skerry.SkerryError, match=r"the best leaves [\d.]+ % unserved"):
        run(plant__rating_mw=0.5)


def test_one_fixed_design_on_one_year_still_gives_a_study():
    config = small_config(
        inputs__wind__synthetic__years=1,
        studies__isle__technologies__wind__capacity_mw=5,
        studies__isle__battery__capacity_mwh=0,
    )
    result = skerry.run_study(config, "isle")
    assert result.tables["front"]["wind_mw"].tolist() == [5, 5]
    assert any("one weather year" in note for note in result.summary["notes"])
