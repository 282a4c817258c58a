"""The tables of a `codesign` study. One that does not apply has no rows."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.special import stdtrit

from skerry.artifacts.summary import Reading
from skerry.components.trial_timeline import timeline_of
from skerry.components.trial_verdict import appraise, rivals_table
from skerry.components.trials import Trials
from skerry.conclusions import Assumed, Part, conclude
from skerry.devices.frequency_response import GridTrip
from skerry.jobs.streams import Stream
from skerry.readings import against_a_rival, first_screen, runner_up
from skerry.scenarios.tree import expected
from skerry.solve.risk import risk_row
from skerry.studies.codesign.answer import summarise
from skerry.studies.codesign.droop_check import droop_rows, expected_mw
from skerry.studies.codesign.project import Reserve, ShoreBattery
from skerry.studies.codesign.tree_tables import (
    Solved,
    design_name,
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
    batteries: dict[str, ShoreBattery],
    analyses: dict[str, Any],
    assumed: Assumed,
    stream: Stream,
    trials: list[xr.Dataset],
    odds: Stream,
) -> dict[str, Any]:
    solved = [
        one | {"trials": Trials.stored_in(its), "stored_trials": its}
        for one, its in zip(solved, trials, strict=True)
    ]
    for one in solved:
        one["appraisal"] = appraise(one["trials"], design_name(one), odds)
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
            _names(one) | {"sample": number, "revenue_thousand_per_day": revenue}
            for one, replay in sampled
            for number, revenue in enumerate(_daily_thousand(replay))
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
    in_order = [solved[focus], *(one for n, one in enumerate(solved) if n != focus)]
    appraisals = [one["appraisal"] for one in in_order]
    tables["rivals"] = rivals_table({design_name(one): one["trials"] for one in in_order})
    summary = summarise(solved, focus, tables, analyses, batteries, assumed)
    shown = solved[focus]
    currency = shown["appraisal"].economics.currency
    timeline = timeline_of(shown["stored_trials"], design_name(shown), currency)
    return (
        tables
        | {"timeline": timeline}
        | conclude(
            summary.model_copy(update=_screen(shown, batteries[shown["case"]])),
            assumed,
            series=[one["days" if "days" in one else "tree"] for one in solved],
            parts=[part for one in in_order for part in _parts(one, batteries[one["case"]])],
            appraisals=appraisals,
        )
    )


def _screen(one: Solved, battery: ShoreBattery) -> dict[str, Any]:
    """Against the best design without a battery, or with one if the chosen design has none."""
    trials, rating_mw = one["trials"], one["design"].attrs["rating_mw"]
    rival = runner_up(trials)
    sizes, figures = against_a_rival(trials, _parts(one, battery), one["appraisal"], rival)
    farm = Reading.of(f"wind farm {one['farm']}", rating_mw, "MW", rating_mw if rival else None)
    base_case = "Without a battery" if trials.chosen.sizes[0] else "With a battery"
    return first_screen([farm, *sizes], figures, base_case)


def _parts(one: Solved, battery: ShoreBattery) -> list[Part]:
    design, name, trials = one["design"], design_name(one), one["trials"]
    power_mw, energy_mwh, cable_mw = trials.chosen.sizes
    powers = tuple(share * design.attrs["rating_mw"] for share in battery.share_of_rating)
    shortest, longest = battery.duration_hours
    energies = shortest * power_mw, longest * power_mw
    if not battery.has_own_energy:
        energies = shortest * powers[0], longest * powers[1]
    parts = [
        Part(name, "battery", power_mw, "MW", "battery.share_of_rating", (powers[0], powers[1])),
        Part(
            name,
            "battery energy",
            energy_mwh,
            "MWh",
            "battery.duration_hours",
            energies,
            is_advised=battery.has_own_energy,
        ),
        Part(name, "cable", cable_mw, "MW"),
    ]
    return [part._replace(values=trials.values(part.part)) for part in parts]


def _table(rows: Iterable[dict[Any, Any]]) -> pd.DataFrame:
    listed = list(rows)
    return pd.DataFrame(listed) if listed else pd.DataFrame(columns=["case", "farm"])


def _names(one: Solved) -> dict[str, Any]:
    return {"case": one["case"], "farm": one["farm"]}


def _sampled(one: Solved) -> xr.Dataset:
    shards: list[xr.Dataset] = one["shards"]
    return xr.concat(shards, "sample")


def _daily_thousand(replay: xr.Dataset) -> np.ndarray:
    return replay["revenue"].sum("source").to_numpy()


def _design_row(one: Solved) -> dict[str, Any]:
    design = one["design"]
    revenue = (design["revenue"] * design["probability"]).sum("leaf").to_series()
    return _names(one) | {
        "data_year": one["days" if "days" in one else "tree"].attrs["data_year"],
        "discount_rate": design.attrs["discount_rate"],
        "cable_mw": float(design["cable_mw"]),
        "battery_mw": float(design["battery_mw"]),
        "cable_material_present_cost_million": design.attrs["cable_cost_million"],
        "battery_present_cost_million": design.attrs["battery_cost_million"],
        **{f"{name}_revenue_thousand_per_day": amount for name, amount in revenue.items()},
        "battery_mwh": float(design["battery_mwh"]),
    }


def _risk_row(one: Solved, replay: xr.Dataset) -> dict[str, Any]:
    promised = one["design"].attrs["promised_thousand_per_day"]
    head = {"quantity": "revenue_thousand_per_day", "promised": promised}
    return _names(one) | head | risk_row(_daily_thousand(replay), "low")


def _value_row(one: Solved) -> dict[str, Any]:
    """Delivered is on the sampled days. A droop is its mean base power over its mean gain."""
    design = one["design"]
    row = _names(one) | {
        "present_cost_million": design.attrs["present_cost_million"],
        "promised_net_value_million": design.attrs["net_value_million"],
    }
    if "shards" in one:
        risk = _risk_row(one, _sampled(one))
        annuity = design.attrs["annuity_days"] / 1000
        row["delivered_net_value_million"] = annuity * risk["mean"] - row["present_cost_million"]
        row["standard_error_million"] = annuity * risk["standard_error"]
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
        "promised_thousand_per_day": risk["promised"],
        "delivered_thousand_per_day": risk["mean"],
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
        "promised_net_value_million": design.attrs["net_value_million"],
        "promised_thousand_per_day": design.attrs["promised_thousand_per_day"],
        "delivered_thousand_per_day": _daily_thousand(one["real_days"]).mean()
        if "real_days" in one
        else np.nan,
    }


def _intervals(seeds: pd.DataFrame) -> list[dict[str, Any]]:
    """Student's 95 % interval for the mean over the seeds."""
    rows = []
    for name in ("battery_mw", "cable_mw", "promised_thousand_per_day", "net_value_million"):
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
