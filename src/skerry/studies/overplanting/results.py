"""The tables of an `overplanting` study."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.errors import DataError
from skerry.solve.risk import risk_row
from skerry.studies.overplanting.answer import summarise
from skerry.studies.overplanting.economics import best_rates, sensitivity, with_value
from skerry.studies.overplanting.settings import COMPARED, FarmCosts

KEYS = ["limit", "strategy", "rate"]
_REVENUE = ["revenue_percent", "revenue_meur", "curtailed_mwh", "max_temperature_c"]
_VALUE = ["capacity_mw", "delivered_mwh", "curtailed_mwh", "revenue_meur"]
_VALUE += ["investment_meur", "npv_meur", "npv_gain_meur", "lcoe_eur_mwh"]
_RISKED = ["revenue_meur", "npv_meur", "npv_gain_meur"]


def gather_results(
    series: xr.Dataset,
    operation: xr.Dataset,
    sections: pd.DataFrame,
    earnings: pd.DataFrame,
    replays: pd.DataFrame,
    costs: FarmCosts,
    soil_factors: list[float],
) -> dict[str, Any]:
    commitments = _commitments(earnings, operation)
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
    return {"summary": summarise(series, operation, tables, costs), **tables}


def _in_order(table: pd.DataFrame) -> pd.DataFrame:
    """By limit, strategy and rate, each in the order in which it first comes."""
    return table.sort_values(KEYS, key=lambda column: column.factorize()[0], ignore_index=True)


def _commitments(earnings: pd.DataFrame, operation: xr.Dataset) -> pd.DataFrame:
    hottest = operation["temperature"].max(["time", "section"]).rename("max_temperature_c")
    table = _in_order(earnings.merge(hottest.to_dataframe().reset_index()))
    revenue = table.set_index(KEYS)["revenue_meur"]
    if (reference := revenue["static", "p50", 1.0]) <= 0:
        raise DataError(
            f"Without overplanting the farm earns {reference:.3g} M€ a year, so nothing can be "
            "given as a percentage of that. Check the wind and the prices."
        )
    p50, optimal = (
        table["revenue_meur"]
        .where(table["strategy"] == name)
        .groupby([table["limit"], table["rate"]])
        .transform("max")
        for name in ("p50", "optimal")
    )
    gap = (optimal - p50).where(optimal - p50 > 1e-9 * reference)
    table["revenue_percent"] = 100 * table["revenue_meur"] / reference
    table["foresight_share_percent"] = 100 * (table["revenue_meur"] - p50) / gap
    more = ["day_ahead_meur", "imbalance_meur", "foresight_share_percent"]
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
