"""The tables of an `overplanting` study."""

from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry import wording
from skerry.conclusions import Assumed, conclude
from skerry.economics.appraisal import MILLION
from skerry.economics.cash_flow import annuity_years
from skerry.errors import DataError
from skerry.jobs.streams import Stream
from skerry.solve.risk import risk_row
from skerry.studies.overplanting.answer import summarise
from skerry.studies.overplanting.conclusion import appraise, broken_promises, parts_of
from skerry.studies.overplanting.first_screen import screen_of
from skerry.studies.overplanting.settings import COMPARED, FarmCosts
from skerry.studies.overplanting.timeline import timeline_of
from skerry.studies.overplanting.value import (
    best_rates,
    sensitivity,
    venture_of,
    with_value,
)

KEYS = ["limit", "strategy", "rate"]
_REVENUE = ["revenue_percent", "revenue_million", "curtailed_mwh", "max_temperature_c"]
_VALUE = ["capacity_mw", "delivered_mwh", "curtailed_mwh", "revenue_million"]
_VALUE += ["investment_million", "npv_million", "npv_gain_million", "lcoe_per_mwh"]
_VALUE += ["lost_mwh"]
_RISKED = ["revenue_million", "npv_million", "npv_gain_million"]


def gather_results(
    series: xr.Dataset,
    operation: xr.Dataset,
    sections: pd.DataFrame,
    earnings: pd.DataFrame,
    replays: pd.DataFrame,
    days: xr.Dataset,
    odds: Stream,
    costs: FarmCosts,
    soil_factors: list[float],
    assumed: Assumed,
) -> dict[str, Any]:
    commitments = _commitments(earnings, operation, costs.economics.currency)
    revenue = commitments[commitments["strategy"].isin(["p50", "optimal"])]
    best, samples = best_rates(earnings, costs), with_value(replays, costs)
    compared = _in_order(earnings[earnings["strategy"].isin(COMPARED)])
    tables = {
        "best": best,
        "revenue": revenue[KEYS + _REVENUE].reset_index(drop=True),
        "revenue_by_rate": _by_rate(commitments),
        "commitments": commitments,
        "value": with_value(compared, costs)[KEYS + _VALUE],
        "sensitivity": sensitivity(earnings, costs),
        "risk": _risk(samples, best, series, sorted(set(soil_factors))),
        "samples": samples[[*KEYS, "price_year", "soil_factor", "curtailed_mwh", *_RISKED]],
        "sections": sections,
    }
    chosen = best.to_dict("records")
    chosen.sort(key=lambda row: (row["strategy"] != "trader", row["limit"] != "dynamic"))
    appraisals = [appraise(row, series, days, costs, odds) for row in chosen]
    tried = earnings[(earnings["turbines"] > 0) | (not costs.whole_turbines)]
    year, currency = series.attrs["base_price_year"], costs.economics.currency
    parts = [parts_of(row, tried, samples, year) for row in chosen]
    summary = summarise(series, operation, tables, costs, appraisals[0])
    revenue_worth = MILLION * chosen[0]["revenue_million"] * annuity_years(costs.economics)
    summary.warnings += broken_promises(parts[0], revenue_worth, year, currency)
    summary.notes += venture_of(chosen[0], costs).notes()
    cable_mw = operation.attrs["rated_mw"]
    screen = screen_of(with_value(compared, costs), parts[0][0], appraisals[0], costs, cable_mw)
    timeline = timeline_of(series, operation, chosen[0]["rate"], currency)
    return (
        tables
        | {"timeline": timeline}
        | conclude(
            summary.model_copy(update=screen),
            assumed,
            series=[series],
            parts=list(chain(*parts)),
            appraisals=appraisals,
        )
    )


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    """By limit, strategy and rate, each in the order in which it first comes."""
    return table.sort_values(KEYS, key=lambda column: column.factorize()[0], ignore_index=True)


def _commitments(earnings: pd.DataFrame, operation: xr.Dataset, currency: str) -> pd.DataFrame:
    hottest = operation["temperature"].max(["time", "section"]).rename("max_temperature_c")
    table = _in_order(earnings.merge(hottest.to_dataframe().reset_index()))
    revenue = table.set_index(KEYS)["revenue_million"]
    if (reference := revenue["static", "p50", 1.0]) <= 0:
        raise DataError(
            f"At a rate of 1 the farm earns {wording.money(1e6 * reference, currency)} "
            "a year, so nothing can be given as a percentage of that. "
            "Check the wind and the prices."
        )
    p50, optimal = (
        table["revenue_million"]
        .where(table["strategy"] == name)
        .groupby([table["limit"], table["rate"]])
        .transform("max")
        for name in ("p50", "optimal")
    )
    gap = (optimal - p50).where(optimal - p50 > 1e-9 * reference)
    table["revenue_percent"] = 100 * table["revenue_million"] / reference
    table["foresight_share_percent"] = 100 * (table["revenue_million"] - p50) / gap
    more = ["day_ahead_million", "imbalance_million", "foresight_share_percent", "lost_mwh"]
    return table[[*KEYS, *_REVENUE, "capacity_mw", "delivered_mwh", *more]]


def _by_rate(commitments: pd.DataFrame) -> pd.DataFrame:
    wide = commitments.pivot_table("revenue_percent", KEYS[:2], "rate", sort=False)
    return wide.rename(columns="{:g}".format).rename_axis(columns=None).reset_index()


def _risk(
    samples: pd.DataFrame, best: pd.DataFrame, series: xr.Dataset, soil_factors: list[float]
) -> pd.DataFrame:
    """What varies over fewer than two cases has no rows."""
    years = series["price_year"].to_numpy()[series["at_risk"].to_numpy()].tolist()
    cases = {
        "price years": (years, [1.0]),
        "soil": ([series.attrs["base_price_year"]], soil_factors),
        "both": (years, soil_factors if min(len(years), len(soil_factors)) > 1 else []),
    }
    rows = []
    for design in best.to_dict("records"):
        own = samples[np.logical_and.reduce([samples[key] == design[key] for key in KEYS])]
        for over, (some_years, factors) in cases.items():
            drawn = own[own["price_year"].isin(some_years) & own["soil_factor"].isin(factors)]
            rows += [
                {key: design[key] for key in KEYS}
                | {"over": over, "quantity": name, "promised": design[name]}
                | risk_row(drawn[name], "low")
                for name in _RISKED
                if len(drawn) > 1
            ]
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=[*KEYS, "over", "quantity"])
