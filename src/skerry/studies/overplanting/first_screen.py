"""The best farm's design and key figures, against a farm that is as large as its cable."""

from typing import Any

import pandas as pd

from skerry.artifacts.summary import Reading
from skerry.conclusions import Part
from skerry.economics.appraisal import MILLION, Appraisal
from skerry.readings import first_screen, sizes_of, worth_of
from skerry.studies.overplanting.settings import FarmCosts


def screen_of(
    valued: pd.DataFrame, farm: Part, appraisal: Appraisal, costs: FarmCosts, cable_mw: float
) -> dict[str, Any]:
    """`valued` has a row for each farm that was tried, with its value."""
    own_rows = valued.query("limit == 'dynamic' and strategy == 'trader'")
    best = own_rows.loc[(own_rows["capacity_mw"] - farm.size).abs().idxmin()]
    base = own_rows[own_rows["is_the_base"]].iloc[0]
    if best["capacity_mw"] == base["capacity_mw"]:
        base = pd.Series(float("nan"), base.index)
    currency = costs.economics.currency

    def money(own: Reading, column: str) -> Reading:
        sums = MILLION * best[column], MILLION * base[column]
        return Reading.of_money(own.name, sums[0], currency, sums[1], own.remark)

    def amount(name: str, column: str, unit: str) -> Reading:
        return Reading.of(name, best[column], unit, base[column])

    npv, investment, *others = worth_of(appraisal)
    figures = [
        money(npv, "npv_million"),
        money(investment, "investment_million"),
        others[0],
        amount("Cost of energy (LCOE)", "lcoe_per_mwh", f"{currency}/MWh"),
        amount("Energy a year", "delivered_mwh", "MWh"),
        amount("Curtailed a year", "curtailed_mwh", "MWh"),
    ]
    design = sizes_of([farm], {farm.part: base["capacity_mw"]})
    if costs.whole_turbines:
        design.append(amount("turbines", "turbines", ""))
    design.append(Reading.of("cable's rating", cable_mw, "MW", base["capacity_mw"] / base["rate"]))
    design.append(Reading.of("farm over cable", 100 * best["rate"], "%", 100 * base["rate"]))
    return first_screen(design, figures, "No extra turbines")
