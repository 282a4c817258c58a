"""A design's money as `economics.csv` and `cash_flow.csv` give it, and in words."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from skerry import wording
from skerry.economics import cash_flow as flows
from skerry.economics.cash_flow import Yearly
from skerry.economics.costs import WIND_FARM, Asset
from skerry.economics.settings import Economics

MILLION = 1e6
_ECONOMICS = ["design", "currency", "investment_million", "lcoe_per_mwh"]
_CASH_FLOW = ["design", "year", "item", "amount_million", "present_value_million", "currency"]


class Values(NamedTuple):
    """What a part adds to the NPV, against the best design without it."""

    tree: float
    promised: float
    delivered: float


@dataclass(frozen=True)
class Appraisal:
    """One design over the project's life."""

    design: str
    economics: Economics
    assets: Sequence[Asset]
    energy_mwh: float
    """Delivered in a year. If that changes, its mean with each year weighed by its discount."""
    basis: str
    """What the yearly figures rest on, as `365 held-out days`."""
    revenue: Sequence[Yearly] = ()
    """Where there is none, the design is judged by its net present cost."""
    running: Sequence[Yearly] = ()
    odds: Mapping[str, float] = field(default_factory=dict)
    """The P50 and the P90 of its figures, where they are known."""

    @cached_property
    def flows(self) -> flows.Flows:
        return flows.cash_flow(self.economics, self.assets, [*self.revenue, *self.running])

    @cached_property
    def figures(self) -> dict[str, float]:
        """The LCOE is the constant real price at which the net present value would be zero."""
        economics = self.economics
        costs = flows.cash_flow(economics, self.assets, self.running)
        cost = -flows.present_value(economics, costs.values())
        energy = self.energy_mwh * flows.annuity_years(economics, escalates=False)
        figures = {
            "investment_million": sum(one.first_investment for one in self.assets) / MILLION,
            "lcoe_per_mwh": cost / energy if energy > 0 else np.nan,
        }
        if not self.revenue:
            return figures | {"net_present_cost_million": cost / MILLION}
        net = sum(self.flows.values(), np.zeros(economics.years + 1))
        return figures | {
            "npv_million": flows.present_value(economics, [net]) / MILLION,
            "irr_percent": 100 * flows.internal_rate_of_return(net, economics.discount_rate),
            "payback_years": flows.payback_years(net),
            **self.odds,
        }

    @property
    def leaves_out_turbines(self) -> bool:
        """Whether a wind farm is taken as paid for, as the papers take it."""
        return any(one.name == WIND_FARM and not one.investment for one in self.assets)

    def sentence(self) -> str:
        """For a project with revenue: the investment, and what it is worth."""
        figures, currency = self.figures, self.economics.currency
        invested, worth = (
            wording.money(MILLION * figures[key], currency)
            for key in ("investment_million", "npv_million")
        )
        aside = ", which leaves out turbines," * self.leaves_out_turbines
        caveat = ""
        if (npv := MILLION * figures["npv_million"]) < 0:
            caveat = ", so it does not pay"
        elif npv < flows.present_value(self.economics, self._items("salvage").values()):
            caveat = ", but only through its salvage value"
        return f"An investment of {invested}{aside} has a net present value of {worth}{caveat}."

    def _items(self, item: str) -> dict[str, np.ndarray]:
        """Each part's flow of this kind."""
        return {name: one for name, one in self.flows.items() if name.endswith(f": {item}")}

    def notes(self) -> Iterator[str]:
        """What is counted, and what the parts' lifetimes do to it."""
        economics = self.economics
        counted = dict.fromkeys(asset.name for asset in self.assets if asset.investment)
        yield (
            f"The cash flow runs for {economics.years} years at a real discount rate of "
            f"{100 * economics.discount_rate:g} %, {'after' if economics.tax_rate else 'before'} "
            f"tax, and rests on {self.basis}."
            + f" It counts: {wording.together(counted)}."
            * bool(counted)
        )
        kept_up = {asset.name for asset in self.assets if asset.upkeep}
        kept_up |= {one.upkeep_of for one in self.running if np.any(one.amount)}
        if unkept := [name for name in counted if name not in kept_up]:
            yield f"No O&M is counted for: {wording.together(unkept)}."
        if economics.tax_rate and not self.revenue:
            yield (
                "With no revenue to tax, the costs are set against other profits, so tax lowers "
                "the net present cost. The LCOE is the price that would also pay the tax on sales."
            )
        if economics.roughly_a_euro is None:
            yield f"Skerry does not know the worth of {economics.currency}, so no cost is checked."
        for item, words in (
            ("replacement", "Replacing {} costs"),
            ("salvage", "The life left in {} at the end is worth"),
        ):
            if its := self._items(item):
                parts = wording.together(name.rpartition(":")[0] for name in its)
                amount = abs(flows.present_value(economics, its.values()))
                money = wording.money(amount, economics.currency)
                yield f"{words.format(parts)} {money} in present value."

    def rows(self) -> Iterator[tuple[Any, ...]]:
        factors = flows.discount_factors(self.economics)
        for year, factor in enumerate(factors):
            for item, flow in self.flows.items():
                if amount := flow[year] / MILLION:
                    yield self.design, year, item, amount, amount * factor, self.economics.currency


def appraisal_tables(appraisals: Sequence[Appraisal]) -> dict[str, pd.DataFrame]:
    """Neither has a row in a study without costs."""
    summed = [
        {"design": one.design, "currency": one.economics.currency, **one.figures}
        | {"energy_gwh_per_year": one.energy_mwh / 1000, "basis": one.basis}
        for one in appraisals
    ]
    rows = [row for one in appraisals for row in one.rows()]
    return {
        "economics": pd.DataFrame(summed) if summed else pd.DataFrame(columns=_ECONOMICS),
        "cash_flow": pd.DataFrame(rows, columns=_CASH_FLOW),
    }
