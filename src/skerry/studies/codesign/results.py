"""The tables and the answer of a `codesign` study."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.scenarios.tree import expected
from skerry.series.variables import merged_labels
from skerry.solve.risk import risk_row
from skerry.studies.codesign.system import REVENUES

Solved = dict[str, Any]
"""One case of one farm: its `case`, `farm`, `days`, `tree`, `design` and `shards`."""
_TOLERANCE_MW = 1e-3


def gather_results(solved: list[Solved]) -> dict[str, Any]:
    designs = pd.DataFrame(map(_design_row, solved))
    samples = [xr.concat(one["shards"], "sample")["revenue"].sum("source") for one in solved]
    names = designs[["case", "farm"]]
    promised = designs.filter(like="_revenue_").sum(axis=1)
    risk = names.assign(quantity="revenue_kusd_per_day", promised=promised).join(
        pd.DataFrame(risk_row(revenue, "low") for revenue in samples)
    )
    investment = [
        sum(one["design"].attrs[f"{part}_cost_musd"] for part in ("battery", "cable", "fixed"))
        for one in solved
    ]
    annuity = np.array([one["design"].attrs["annuity_days"] for one in solved]) / 1000
    value = names.assign(
        investment_musd=investment,
        promised_net_value_musd=annuity * promised - investment,
        delivered_net_value_musd=annuity * risk["mean"] - investment,
        standard_error_musd=annuity * risk["standard_error"],
    ).join(pd.DataFrame(_droops(one["design"]) for one in solved))
    quality = pd.DataFrame(map(_quality_row, solved))
    each_sample = pd.concat(
        pd.DataFrame(
            {
                "case": one["case"],
                "farm": one["farm"],
                "sample": revenue["sample"],
                "revenue_kusd_per_day": revenue,
            }
        )
        for one, revenue in zip(solved, samples, strict=True)
    )
    return {
        "summary": _summary(solved, designs, risk, value, quality),
        "designs": designs,
        "value": value,
        "risk": risk,
        "tree_quality": quality.drop_duplicates(ignore_index=True),
        "samples": each_sample.reset_index(drop=True),
    }


def _design_row(one: Solved) -> dict[str, Any]:
    design = one["design"]
    revenue = (design["revenue"] * design["probability"]).sum("leaf")
    return {
        "case": one["case"],
        "farm": one["farm"],
        "data_year": one["days"].attrs["data_year"],
        "discount_rate": design.attrs["discount_rate"],
        "cable_mw": float(design["cable_mw"]),
        "battery_mw": float(design["battery_mw"]),
        "cable_material_cost_after_credit_musd": design.attrs["cable_cost_musd"],
        "battery_cost_after_credit_musd": design.attrs["battery_cost_musd"],
        **{f"{name}_revenue_kusd_per_day": float(revenue.sel(source=name)) for name in REVENUES},
    }


def _droops(design: xr.Dataset) -> dict[str, float]:
    """Each droop as its expected base power over its expected gain."""

    def mean(name: str) -> float:
        return float((design[name] * design["probability"]).sum("leaf").mean())

    bases = {"wind": mean("available"), "battery": float(design["battery_mw"])}
    gains = {name: mean(f"{name}_gain") for name in bases}
    return {
        f"{name}_droop": base / gains[name] if gains[name] > _TOLERANCE_MW else np.nan
        for name, base in bases.items()
    }


def _quality_row(one: Solved) -> dict[str, Any]:
    days, row = one["days"], {"farm": one["farm"], "data_year": one["days"].attrs["data_year"]}
    for column, name in (("capacity_factor", "capacity_factor"), ("mean_price", "day_ahead_price")):
        row[f"{column}_data"] = float(days[name].mean())
        row[f"{column}_tree"] = float(expected(one["tree"], name).mean())
    return {**row, "days": days.sizes["day"], "leaves": one["tree"].sizes["leaf"]}


def _summary(
    solved: list[Solved],
    designs: pd.DataFrame,
    risk: pd.DataFrame,
    value: pd.DataFrame,
    quality: pd.DataFrame,
) -> Summary:
    rating = np.array([one["design"].attrs["rating_mw"] for one in solved])
    numbers = pd.DataFrame(
        {
            "battery_mw": designs["battery_mw"],
            "battery_percent": 100 * designs["battery_mw"] / rating,
            "cable_mw": designs["cable_mw"],
            "cable_percent": 100 * designs["cable_mw"] / rating,
            "promised_kusd_per_day": risk["promised"],
            "delivered_kusd_per_day": risk["mean"],
            "promised_net_value_musd": value["promised_net_value_musd"],
            "capacity_factor_tree": quality["capacity_factor_tree"],
        }
    )
    first = numbers.iloc[0]
    in_case = f" in case {designs.at[0, 'case']}" if designs["case"].nunique() > 1 else ""
    answer = (
        f"{designs.at[0, 'farm']} is best served{in_case} by a battery of "
        f"{first['battery_mw']:,.1f} MW ({first['battery_percent']:.1f} % of its rating) and a "
        f"cable of {first['cable_mw']:,.0f} MW, which promise "
        f"{first['promised_kusd_per_day']:,.0f} k$ a day and deliver {risk.at[0, 'mean']:,.0f} ± "
        f"{risk.at[0, 'standard_error']:,.0f} k$ on {risk.at[0, 'samples']:,} sampled days."
    )
    if len(solved) > 1:
        answer += (
            f" Over all {len(solved)} designs, the battery is "
            f"{_span(numbers['battery_percent'])} % of the farm's rating and the cable "
            f"{_span(numbers['cable_percent'])} %."
        )
    notes = [note for one in solved for note in one["days"].attrs["notes"].splitlines()]
    notes.append(
        "Net value counts the battery, the cable and the converters, but not the turbines. "
        "Within a day, the farm knows that day's wind and prices in advance."
    )
    both_ways = max(one["design"].attrs["simultaneous_charging_mw"] for one in solved)
    if both_ways > _TOLERANCE_MW:
        notes.append(f"A battery charges and discharges at once, by up to {both_ways:.3g} MW.")
    checked = [part for one in solved for part in (one["design"], *one["shards"])]
    by_name = numbers.set_axis(designs["case"] + "." + designs["farm"]).stack()
    return Summary(
        answer=answer,
        data_labels=merged_labels(one["days"] for one in solved),
        quantities={".".join(key): number for key, number in by_name.items()},
        notes=list(dict.fromkeys(notes)),
        max_residual=max(part.attrs["max_residual"] for part in checked),
    )


def _span(percentages: pd.Series) -> str:
    return " to ".join(
        dict.fromkeys(f"{end:.1f}" for end in (percentages.min(), percentages.max()))
    )
