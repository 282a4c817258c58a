"""A grid's batteries and its key figures."""

from math import nan
from typing import Any

import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Reading
from skerry.conclusions import Part
from skerry.readings import first_screen, sizes_of
from skerry.studies.grid_storage.settings import StorageSystem


def screen_of_a_design(
    problem: xr.Dataset,
    parts: list[Part],
    fixed: pd.DataFrame,
    found: dict[str, float],
    system: StorageSystem,
) -> dict[str, Any]:
    """The cheapest design, against the smallest of the `fixed` sizes that meets the limits."""
    base = fixed.query("loss_weight == 0").sort_values("fixed_size_mwh").iloc[0]
    currency, span = system.economics.currency, _span(problem)

    def energy(name: str, column: str) -> Reading:
        return Reading.of(name, found[f"least_cost.{column}"], "MWh", base[column], span)

    more = wording.money(found["least_losses.cost"] - found["least_cost.cost"], currency)
    cost = found["least_cost.cost"]
    figures = [
        Reading.of_money("Cost", cost, currency, base["cost"], span),
        Reading.of_money("Saving", base["cost"] - cost, currency, remark=span),
        energy("Losses", "losses_mwh"),
        energy("Batteries' output", "discharged_mwh"),
        *([energy("Wind curtailed", "curtailed_mwh")] if system.wind_mw else ()),
        Reading.of(
            "Least losses", found["least_losses.losses_mwh"], "MWh", None, f"for {more} more"
        ),
    ]
    design = sizes_of(parts, {one.part: base["fixed_size_mwh"] for one in parts})
    return first_screen(design or _of_the_grid(problem), figures, "The smallest batteries")


def screen_of_a_dispatch(
    problem: xr.Dataset, parts: list[Part], found: dict[str, float], full_lines: int, currency: str
) -> dict[str, Any]:
    """One optimal power flow has no base case."""
    span, price = _span(problem), f"{currency}/MWh"
    gap_percent = round(found.get("least_cost.gap_percent", nan), 2)
    figures = [
        Reading.of_money("Cost", found["least_cost.cost"], currency, remark=span),
        Reading.of("Losses", found["least_cost.losses_mwh"], "MWh", remark=span),
        Reading.of("Lowest nodal price", found["lowest_price_per_mwh"], price),
        Reading.of("Highest nodal price", found["highest_price_per_mwh"], price),
        Reading.of("Lines at their rating", full_lines, ""),
        Reading.of("Above the least possible cost", gap_percent, "%", remark="at most"),
    ]
    return first_screen([*sizes_of(parts), *_of_the_grid(problem)], figures)


def _span(problem: xr.Dataset) -> str:
    hours = problem.attrs["day_hours"]
    return f"in {hours} hours" if hours > 1 else "in one hour"


def _of_the_grid(problem: xr.Dataset) -> list[Reading]:
    peak_mw = float(problem["load_mw"].sum() * problem["load"][0].max())
    return [
        Reading.of("generators", float(problem["max_mw"].sum()), "MW"),
        Reading.of("peak load", peak_mw, "MW"),
        Reading.of("buses", problem.sizes["bus"], ""),
    ]
