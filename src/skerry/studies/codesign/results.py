"""The tables of a `codesign` study. One that does not apply has no rows."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import stdtrit

from skerry.devices.frequency_response import GridTrip
from skerry.jobs.streams import Stream
from skerry.scenarios.tree import expected
from skerry.solve.risk import risk_row
from skerry.studies.codesign.answer import summarise
from skerry.studies.codesign.droop_check import droop_rows, expected_mw
from skerry.studies.codesign.terms import Reserve
from skerry.studies.codesign.tree_tables import (
    Solved,
    tree_quality,
    tree_statistics,
    weibull_fits,
    with_compared,
)

_LEAST_GAIN_MW = 1e-3


def gather_results(
    solved: list[Solved],
    focus: int,
    events: dict[str, tuple[GridTrip, Reserve]],
    analyses: dict[str, Any],
    stream: Stream,
) -> dict[str, Any]:
    sampled = [(one, _sampled(one)) for one in solved if "shards" in one]
    replayed = [one for one in with_compared(solved) if "real_days" in one]
    droops = [
        {"case": case, **row}
        for case, event in events.items()
        for row in droop_rows(
            [one["design"] for one in solved if one["case"] == case], *event
        ).to_dict("records")
    ]
    tables = {
        "designs": _table(map(_design_row, solved)),
        "value": _table(map(_value_row, solved)),
        "real_days": _table(map(_real_days_row, replayed)),
        "comparison": _table(
            _comparison_row(side)
            for one in solved
            if "compared" in one
            for side in with_compared([one])
        ),
        "risk": _table(_risk_row(one, replay) for one, replay in sampled),
        "samples": _table(
            _names(one) | {"sample": number, "revenue_kusd_per_day": revenue}
            for one, replay in sampled
            for number, revenue in enumerate(_daily_kusd(replay))
        ),
        "tree_quality": tree_quality(solved),
        "tree_statistics": tree_statistics(solved),
        "weibull": weibull_fits(solved, stream),
        "stability": _table(
            _names(solved[focus]) | row
            for seeds in analyses.get("seeds", [])
            for row in _intervals(seeds)
        ),
        "droop_check": _table(droops),
    }
    for name in ("information", "front"):
        rows = analyses[name].to_dict("records") if name in analyses else []
        tables[name] = _table(_names(solved[focus]) | row for row in rows)
    return {"summary": summarise(solved, focus, tables, analyses), **tables}


def _table(rows: Iterable[dict[Any, Any]]) -> pd.DataFrame:
    listed = list(rows)
    return pd.DataFrame(listed) if listed else pd.DataFrame(columns=["case", "farm"])


def _names(one: Solved) -> dict[str, Any]:
    return {"case": one["case"], "farm": one["farm"]}


def _sampled(one: Solved) -> xr.Dataset:
    shards: list[xr.Dataset] = one["shards"]
    return xr.concat(shards, "sample")


def _daily_kusd(replay: xr.Dataset) -> np.ndarray:
    return replay["revenue"].sum("source").to_numpy()


def _design_row(one: Solved) -> dict[str, Any]:
    design = one["design"]
    revenue = (design["revenue"] * design["probability"]).sum("leaf").to_series()
    return _names(one) | {
        "data_year": one["days" if "days" in one else "tree"].attrs["data_year"],
        "discount_rate": design.attrs["discount_rate"],
        "cable_mw": float(design["cable_mw"]),
        "battery_mw": float(design["battery_mw"]),
        "cable_material_cost_after_credit_musd": design.attrs["cable_cost_musd"],
        "battery_cost_after_credit_musd": design.attrs["battery_cost_musd"],
        **{f"{name}_revenue_kusd_per_day": amount for name, amount in revenue.items()},
    }


def _risk_row(one: Solved, replay: xr.Dataset) -> dict[str, Any]:
    promised = one["design"].attrs["promised_kusd_per_day"]
    head = {"quantity": "revenue_kusd_per_day", "promised": promised}
    return _names(one) | head | risk_row(_daily_kusd(replay), "low")


def _value_row(one: Solved) -> dict[str, Any]:
    """Delivered is on the sampled days. A droop is its mean base power over its mean gain."""
    design = one["design"]
    row = _names(one) | {
        "investment_musd": design.attrs["investment_musd"],
        "promised_net_value_musd": design.attrs["net_value_musd"],
    }
    if "shards" in one:
        risk = _risk_row(one, _sampled(one))
        annuity = design.attrs["annuity_days"] / 1000
        row["delivered_net_value_musd"] = annuity * risk["mean"] - row["investment_musd"]
        row["standard_error_musd"] = annuity * risk["standard_error"]
    bases = {"wind": expected_mw(design, "available"), "battery": float(design["battery_mw"])}
    for name, base in bases.items():
        gain = expected_mw(design, f"{name}_gain")
        row[f"{name}_droop"] = base / gain if gain > _LEAST_GAIN_MW else np.nan
    return row | {
        "da_sold_mwh_per_day": 24 * float(expected(design, "bid").mean()),
        "rt_sold_mwh_per_day": 24 * expected_mw(design, "trade"),
        "solver_gap": design.attrs["solver_gap"],
    }


def _real_days_row(one: Solved) -> dict[str, Any]:
    risk = _risk_row(one, one["real_days"])
    return _names(one) | {
        "tree": one["tree_name"],
        "held_out": "yes" if one["tree_name"] == "own" else "not known",
        "days": risk["samples"],
        "promised_kusd_per_day": risk["promised"],
        "delivered_kusd_per_day": risk["mean"],
        "delivered_percent": 100 * risk["mean"] / risk["promised"] if risk["promised"] else np.nan,
        **{name: risk[name] for name in ("standard_error", "p5", "p95", "cvar5")},
        "shortfall_mwh_per_day": float(one["real_days"]["shortfall"].mean()),
    }


def _comparison_row(one: Solved) -> dict[str, Any]:
    design = one["design"]
    return _names(one) | {
        "tree": one["tree_name"],
        "capacity_factor": float(expected(one["tree"], "capacity_factor").mean()),
        "mean_price": float(expected(one["tree"], "day_ahead_price").mean()),
        "battery_mw": float(design["battery_mw"]),
        "cable_mw": float(design["cable_mw"]),
        "promised_net_value_musd": design.attrs["net_value_musd"],
        "promised_kusd_per_day": design.attrs["promised_kusd_per_day"],
        "delivered_kusd_per_day": _daily_kusd(one["real_days"]).mean()
        if "real_days" in one
        else np.nan,
    }


def _intervals(seeds: pd.DataFrame) -> list[dict[str, Any]]:
    """Student's 95 % interval for the mean over the seeds."""
    rows = []
    for name in ("battery_mw", "cable_mw", "promised_kusd_per_day", "net_value_musd"):
        values = seeds[name]
        half = stdtrit(len(values) - 1, 0.975) * values.sem()
        rows.append(
            {
                "branches": seeds.at[0, "branches"],
                "seeds": len(values),
                "quantity": name,
                "mean": values.mean(),
                "interval_low": values.mean() - half,
                "interval_high": values.mean() + half,
                "least": values.min(),
                "most": values.max(),
            }
        )
    return rows
