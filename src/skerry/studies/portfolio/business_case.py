"""Designs against carrying on as today, the cost of each step to less CO2, and the alternatives."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd
import xarray as xr

from skerry import wording
from skerry.economics import cash_flow as flows
from skerry.economics.appraisal import MILLION, Appraisal
from skerry.studies.portfolio.measures import PRESENT_COST
from skerry.studies.portfolio.projection import Projection
from skerry.studies.portfolio.system_settings import IslandSystem

SAVINGS = ["design", "investment_million", "yearly_saving_million", "npv_million", "payback_years"]
SAVINGS += ["irr_percent", "fuel_saved_l", "co2_saved_t"]
_NO_CO2_T = 1e-6


def savings(projection: Projection, names: list[str], as_today: str) -> pd.DataFrame:
    """Each design's cash flow less that of carrying on as today. Yearly sums are means."""
    today, rows = projection.appraisal(as_today), []
    economics = today.economics
    for name in names:
        its = projection.appraisal(name)
        net = _net(its) - _net(today)
        running = flows.present_value(economics, [_running(its) - _running(today)])
        a_year = flows.present_value(economics, [flows.each_year(economics, flows.Yearly("", 1))])
        fuel_l, co2_kt = (
            projection.measure(as_today, one) - projection.measure(name, one)
            for one in ("fuel_l", "co2_kt")
        )
        rows.append(
            [
                name,
                its.figures["investment_million"] - today.figures["investment_million"],
                running / a_year / MILLION,
                flows.present_value(economics, [net]) / MILLION,
                flows.payback_years(net),
                100 * flows.internal_rate_of_return(net, economics.discount_rate),
                fuel_l,
                1000 * co2_kt,
            ]
        )
    return pd.DataFrame(rows, columns=SAVINGS)


def _net(appraisal: Appraisal) -> np.ndarray:
    return sum(appraisal.flows.values(), np.zeros(appraisal.economics.years + 1))


def _running(appraisal: Appraisal) -> np.ndarray:
    """Fuel, O&M and trade, before tax."""
    names = {one.name for one in appraisal.running}
    its = (
        one for name, one in appraisal.flows.items() if name in names or name.endswith(": upkeep")
    )
    return sum(its, np.zeros(appraisal.economics.years + 1))


def _changes_nothing(saving: pd.Series) -> bool:
    return not any(
        abs(saving[one]) > 1e-9 for one in ("investment_million", "yearly_saving_million")
    )


def saving_in_brief(saving: pd.Series, system: IslandSystem) -> str:
    """The second sentence of an answer, from a row of `savings`."""
    if _changes_nothing(saving):
        return "That is to carry on as today."
    economics = system.economics
    money = wording.money(MILLION * abs(saving["npv_million"]), economics.currency)
    gain = f"saves {money}" if saving["npv_million"] >= 0 else f"costs {money} more"
    change = "avoids" if saving["co2_saved_t"] >= 0 else "adds"
    return (
        f"Against carrying on as today, it {gain} in present value over {economics.years} years, "
        f"and {change} {wording.mass(abs(saving['co2_saved_t']))} of CO2 a year."
    )


def saving_in_words(saving: pd.Series, system: IslandSystem) -> Iterator[str]:
    """The same in full, as a note."""
    economics, currency = system.economics, system.economics.currency
    varies = system.ages or any(growth for _, growth in economics.escalation)
    if _changes_nothing(saving):
        return
    invested, saved = (
        wording.money(MILLION * abs(saving[one]), currency)
        for one in ("investment_million", "yearly_saving_million")
    )
    fuel = wording.volume(abs(saving["fuel_saved_l"]))
    co2 = wording.mass(abs(saving["co2_saved_t"]))
    words = (
        f"Against carrying on as today, the design invests {invested} "
        f"{'more' if saving['investment_million'] >= 0 else 'less'}, and in "
        f"{'the mean year of its life' if varies else 'a year'} "
        f"{'saves' if saving['yearly_saving_million'] >= 0 else 'costs a further'} {saved} and "
        f"{'avoids' if saving['co2_saved_t'] >= 0 else 'adds'} {fuel} and {co2} of CO2."
    )
    if pd.isna(saving["payback_years"]):
        yield f"{words} It does not pay back."
        return
    rate = f", at an IRR of {saving['irr_percent']:z.1f} %" * bool(pd.notna(saving["irr_percent"]))
    whose = "The equity" if economics.debt else "It"
    pays_back = f" {whose} pays back in {saving['payback_years']:.1f} years{rate}."
    yield words + pays_back * bool(saving["payback_years"])


def advised(advice: xr.Dataset, role: str, projection: Projection) -> pd.DataFrame:
    """The designs of one role, with their sizes, their promises and their cash flows' figures."""
    its = advice.isel(design=(advice["role"] == role).to_numpy())
    promises = list(dict.fromkeys(["co2_kt", advice.attrs["cost"]]))
    promised = its["promised"].to_pandas()[promises].add_prefix("promised_")
    table = pd.concat([its["capacity"].to_pandas(), promised], axis=1).rename_axis(columns=None)
    figures = [projection.appraisal(name).figures for name in table.index]
    for column in ("investment_million", PRESENT_COST, "lcoe_per_mwh"):
        table[column] = [one[column] for one in figures]
    table["co2_kt"] = [projection.measure(name, "co2_kt") for name in table.index]
    return table


def co2_steps(advice: xr.Dataset, projection: Projection) -> pd.DataFrame:
    """Each step's cost for a tonne, against the one before. No price on CO2 counts in it."""
    table = pd.concat([advised(advice, role, projection) for role in ("today", "step")])
    table.insert(0, "co2_cap_kt", advice["co2_cap_kt"].to_pandas().replace(np.inf, np.nan))
    system = projection.island.system
    untaxed = system.model_copy(
        update={"economics": system.economics.model_copy(update={"co2_price_per_t": 0})}
    )
    years = flows.annuity_years(system.economics, escalates=False)
    costs = [
        MILLION * projection.appraisal(name, untaxed).figures[PRESENT_COST] for name in table.index
    ]
    per_t = [np.nan]
    for (cost, co2_kt), (next_cost, next_co2_kt) in pairwise(
        zip(costs, table["co2_kt"], strict=True)
    ):
        avoided_t = 1000 * (co2_kt - next_co2_kt)
        per_t.append((next_cost - cost) / years / avoided_t if avoided_t > _NO_CO2_T else np.nan)
    return table.assign(cost_per_t=per_t).reset_index()


def alternatives(
    advice: xr.Dataset, projection: Projection, recommended_cost: float
) -> pd.DataFrame:
    """`recommended_cost` is that design's promise."""
    table = advised(advice, "alternative", projection)
    technologies = projection.island.system.technologies
    more = table[f"promised_{advice.attrs['cost']}"] - recommended_cost
    table["extra_cost_percent"] = 100 * more / (abs(recommended_cost) or np.nan)
    if any(one.land_ha_per_mw for one in technologies.values()):
        table["land_ha"] = sum(
            one.land_ha_per_mw * table[f"{name}_mw"] for name, one in technologies.items()
        )
    return table.reset_index()
