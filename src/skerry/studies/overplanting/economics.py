"""Net present value, the cost of energy, and the rates that are best for each."""

import numpy as np
import pandas as pd

from skerry.devices.finance import annuity_years
from skerry.studies.overplanting.settings import COMPARED, FarmCosts


def with_value(earnings: pd.DataFrame, costs: FarmCosts, turbine_factor: float = 1) -> pd.DataFrame:
    """`npv_gain_meur` is over the farm of rate 1 in the same case."""
    annuity = annuity_years(costs.discount_rate, costs.lifetime_years)
    gigawatts, delivered_twh = earnings["capacity_mw"] / 1000, earnings["delivered_mwh"] / 1e6
    investment = costs.export_meur + gigawatts * costs.turbine_eur_kw * turbine_factor
    yearly_cost = investment / annuity + gigawatts * costs.upkeep_eur_kw_year
    income = earnings["revenue_meur"] + costs.premium_eur_mwh * delivered_twh
    npv = annuity * (income - yearly_cost)
    case = [
        earnings[key]
        for key in ("limit", "strategy", "price_year", "soil_factor")
        if key in earnings
    ]
    return earnings.assign(
        investment_meur=investment,
        npv_meur=npv,
        npv_gain_meur=npv - npv.where(earnings["rate"] == 1).groupby(case).transform("max"),
        lcoe_eur_mwh=yearly_cost / delivered_twh,
    )


def best_rates(earnings: pd.DataFrame, costs: FarmCosts, turbine_factor: float = 1) -> pd.DataFrame:
    """For each limit and strategy, the rate of highest value, beside that of cheapest energy."""
    valued = with_value(earnings[earnings["strategy"].isin(COMPARED)], costs, turbine_factor)
    groups = valued.groupby(["limit", "strategy"], sort=False)
    best = valued.loc[groups["npv_meur"].idxmax()].reset_index(drop=True)
    cheapest = valued.loc[groups["lcoe_eur_mwh"].idxmin()].reset_index(drop=True)
    extra_mw = best["capacity_mw"] * (1 - 1 / best["rate"])
    return best[["limit", "strategy", "rate", "capacity_mw"]].assign(
        extra_turbines=np.round(extra_mw / costs.turbine_mw).astype(int),
        **best[["revenue_meur", "npv_meur", "npv_gain_meur", "lcoe_eur_mwh"]],
        least_lcoe_rate=cheapest["rate"],
        least_lcoe_eur_mwh=cheapest["lcoe_eur_mwh"],
    )


def sensitivity(earnings: pd.DataFrame, costs: FarmCosts) -> pd.DataFrame:
    tables = []
    for factor in sorted({1.0, *costs.turbine_cost_factors}):
        tables.append(best_rates(earnings, costs, factor))
        tables[-1].insert(2, "turbine_eur_kw", factor * costs.turbine_eur_kw)
    return pd.concat(tables, ignore_index=True)
