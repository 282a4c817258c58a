import numpy as np
import pandas as pd
import pytest
from support import ingested, small_config

import skerry


def run(**changes):
    changes = {f"studies__farm__{key}": value for key, value in changes.items()}
    return skerry.run_study(small_config(**changes), "farm")


def test_no_restricted_case_is_worth_more_than_the_free_one():
    cases = {
        "free": None,
        "No ESS": {"battery": {"share_of_rating": 0}},
        "catalogue": {"cable.unit_mw": 500, "battery.share_of_rating": 0.02},
    }
    tables = run(cases=cases).tables
    designs = tables["designs"].set_index("case")
    assert designs.loc["catalogue", ["cable_mw", "battery_mw"]].tolist() == [1000, 12]
    assert designs.at["No ESS", "battery_mw"] == 0
    assert tables["value"].set_index("case")["promised_net_value_musd"].idxmax() == "free"


def test_the_risk_table_does_not_depend_on_the_number_of_shards():
    one, many = (run(monte_carlo__shards=count).tables["risk"] for count in (1, 5))
    pd.testing.assert_frame_equal(one, many, rtol=1e-8)


def test_prices_in_euros_need_a_rate_and_days_with_long_gaps_are_left_out(tmp_path):
    price = ingested(synthetic={"kind": "prices"})["day_ahead"].to_series()[: 30 * 96]
    price["2001-01-10 20:00":"2001-01-11 08:00"] = np.nan
    price.rename("price (EUR/MWh)").to_csv(tmp_path / "prices.csv")
    config = small_config(
        inputs__euros={
            "file": str(tmp_path / "prices.csv"),
            "timezone": "UTC",
            "long_gaps": "leave_out",
        },
        studies__farm__market__day_ahead_price="euros",
    )
    with pytest.raises(skerry.SkerryError, match=r"euros is in EUR.*market.usd_per"):
        skerry.run_study(config, "farm")
    config["studies"]["farm"]["market"]["usd_per"] = {"eur": 2}
    result = skerry.run_study(config, "farm")
    kept = price[~price.index.day.isin([10, 11])]
    assert result.tables["tree_quality"].at[0, "mean_price_data"] == pytest.approx(2 * kept.mean())
    assert "2 days with long gaps were left out, and 28 were used." in result.summary["notes"]
