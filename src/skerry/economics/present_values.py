"""The cash flow's present values as weights, for an optimiser that judges many designs at once.

`cash_flow` is linear in each sum, so its present value needs no table of flows. A test holds the
two together.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from skerry.economics import cash_flow as flows
from skerry.economics.cash_flow import Yearly
from skerry.economics.costs import Asset
from skerry.economics.settings import Economics


class PresentValues:
    """What sums are worth today, after tax, credit and debt."""

    def __init__(self, economics: Economics) -> None:
        self._economics = economics
        years = economics.years
        kept = 1 - economics.tax_rate
        discount = flows.discount_factors(economics)
        self.by_year = {
            escalation: kept
            * np.array(
                [flows.each_year(economics, Yearly("", one, escalation)) for one in np.eye(years)]
            )
            @ discount
            for escalation in (None, "price", "fuel", "upkeep")
        }
        """By kind of escalation, the worth of 1 at today's prices in each year of operation."""
        relief = [flows.depreciation(economics, one) @ discount for one in np.eye(years + 1)]
        self._purchases = discount - economics.tax_rate * np.array(relief)
        self._first_purchase = flows.present_cost(economics, Asset("", 1, 0, years))
        self._salvage = kept * discount[-1]
        self._upkeep = self.by_year["upkeep"].sum()
        self._bought_with_one_life = lru_cache(self._bought)

    def cost_of(self, asset: Asset) -> Any:
        """As `cash_flow.present_cost`, where its sums and its life may be arrays."""
        life = flows.life_years(self._economics, asset)
        bought = self._bought if np.ndim(life) else self._bought_with_one_life
        return bought(life, asset.age_years) * asset.investment + self._upkeep * asset.upkeep

    def _bought(self, life: Any, age_years: float | None) -> Any:
        """The present cost of an investment of 1, with its replacements and its salvage."""
        years = self._economics.years
        first_ends = np.maximum(life - (age_years or 0), 0)
        lives = np.round((years - first_ends) / life, 9)
        purchases = np.maximum(np.ceil(lives), 0)
        is_new = age_years is None
        each = is_new * self._first_purchase - self._salvage * (purchases - lives) * (
            is_new | (lives > 0)
        )
        for number in range(int(purchases.max())):
            when = first_ends + number * life
            each = each + (number < purchases) * np.interp(when, range(years + 1), self._purchases)
        return each


def present_values(economics: Economics) -> PresentValues:
    """Found once for any one block of settings."""
    return _known(economics.model_dump_json(include=set(Economics.model_fields)))


@lru_cache(16)
def _known(economics: str) -> PresentValues:
    return PresentValues(Economics.model_validate_json(economics))
