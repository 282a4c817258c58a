"""The paper's case from the authors' files, against its Table 2 and a separate recomputation."""

import numpy as np
import pandas as pd
import pytest
from support import REPOSITORY, ingested

from skerry.jobs.execute import run_in_memory
from skerry.report.scorecard import score
from skerry.runs.config import read_config
from skerry.runs.plan import Run


@pytest.mark.parametrize(
    ("source", "tidy", "columns"),
    [
        (
            "elia_offshore_2016",
            "elia_offshore_2016",
            {name: f"{name}_mw" for name in ("measured", "p10", "p50", "p90")},
        ),
        (
            "elia_offshore_2013_2015",
            "elia_offshore_2013_2015",
            {"measured": "measured_mw", "capacity": "monitored_capacity_mw"},
        ),
        (
            "france_prices_2015_2020",
            "fr_prices_2015_2020",
            {
                "day_ahead": "day_ahead_eur_per_mwh",
                "surplus": "imbalance_positive_eur_per_mwh",
                "shortfall": "imbalance_negative_eur_per_mwh",
            },
        ),
    ],
)
def test_the_authors_files_read_as_their_tidy_copies(mirror, test_data, source, tidy, columns):
    expected = pd.read_csv(test_data / f"overplanting/{tidy}.csv.gz")[4:]
    times = pd.to_datetime(expected["time_local"]) - pd.Timedelta(hours=1)
    read = ingested(source=source).sel(time=times.to_numpy())
    for name, column in columns.items():
        np.testing.assert_allclose(read[name], expected[column], rtol=1e-9)


def test_table_2_holds_in_all_but_one_cell(mirror, test_data):
    config = read_config(REPOSITORY / "config/papers.yaml")
    study = config["studies"]["overplanting"] | {"risk": {"soil_factors": [1]}}
    results = Run(config | {"studies": {"paper": study}}).studies["paper"].outcome.results
    made = run_in_memory([results])
    revenue = made["paper/revenue.csv"].set_index(["limit", "strategy", "rate"])

    table = pd.read_csv(test_data / "overplanting/table2_paper_and_recomputed.csv")
    table = table[table["thermal_variant"].isin(["none", "table1_ladder"])]
    limits = table["limit"].map({"STR": "static", "DTR": "dynamic"})
    table.index = pd.MultiIndex.from_arrays(
        [limits, table["strategy"].str.lower(), table["overplanting_pu"]], names=revenue.index.names
    )
    table = table.loc[revenue.index]
    assert len(revenue) == 32
    far = abs(revenue["revenue_percent"] - table["paper_revenue_pct"]) > 1
    assert list(revenue.index[far]) == [("dynamic", "p50", 1.9)]
    assert revenue["max_temperature_c"].max() <= 90
    # The recomputation adds the authors' stored preload, which is a little warmer than ours.
    for limit, tolerance in (("static", 1e-7), ("dynamic", 1e-3)):
        found, expected = revenue.loc[limit], table.loc[limit]
        np.testing.assert_allclose(
            1e6 * found["revenue_meur"], expected["recomputed_revenue_eur"], rtol=tolerance
        )
        np.testing.assert_allclose(
            found["curtailed_mwh"], expected["curtailed_mwh"], atol=1e6 * tolerance
        )

    yearly = made["paper/samples.csv"].query("limit == 'static' and rate == 1")
    yearly = yearly.pivot_table("revenue_meur", "price_year", "strategy")
    assert list(yearly.index) == list(range(2015, 2021))
    gains = (100 * yearly["optimal"] / yearly["p50"]).round(1)
    assert list(gains) == [103.9, 104.2, 112.4, 120.7, 122.5, 135.7]
    assert (
        made["paper/commitments.csv"]
        .query("strategy == 'trader'")["foresight_share_percent"]
        .between(0, 100)
        .all()
    )

    summary = made["paper/summary.json"]
    card = score([{"study": "paper", "published": "daminov2022", "summary": summary}])
    cells = card[card["quantity"].str.startswith("Revenue")]
    assert cells["status"].value_counts().to_dict() == {"reproduced": 31, "differs": 1}
    assert not card["note"].str.contains("not been established").any()
