"""A wind farm's project as a whole: from its days' earnings to its cash flow, P50 and P90."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
import pandas as pd
import xarray as xr
from pydantic import BaseModel

from skerry.components.contract import Contract, Terms, Uncertainty
from skerry.components.earnings import MONEY, Item
from skerry.components.store import MarketBattery
from skerry.components.wind_farm import FarmCost
from skerry.economics.appraisal import Appraisal
from skerry.economics.cash_flow import DAYS_A_YEAR, Yearly, life_years, present_cost
from skerry.economics.costs import WIND_FARM, Asset
from skerry.economics.present_values import present_values
from skerry.economics.settings import Economics

BATTERY = "battery"
MOST_OF_A_YEAR = 300
"""Days."""
_DRAWS = 2000
_OF_THE_BATTERY = [Item.BATTERY_TRADE, Item.BATTERY_WEAR]
_OF_THE_WIND = [Item.WIND_SALES, Item.IMBALANCE, Item.DELIVERED]
_OF_THE_WIND += [Item.CONTRACT_STRIKE, Item.CONTRACT_REFERENCE_PRICE]
_AT_MARKET_PRICES = [Item.WIND_SALES, Item.BATTERY_TRADE, Item.IMBALANCE, Item.RESERVE]
_AT_MARKET_PRICES += [Item.CONTRACT_REFERENCE_PRICE]


class Venture(BaseModel, frozen=True):
    """What a design buys and on what terms. Its dataset carries this as JSON.

    A `mean` below is earnings on the mean day, by stage and item.
    """

    economics: Economics
    assets: list[Asset]
    contract: Contract | None = None
    uncertainty: Uncertainty = Uncertainty()
    wind_fade_percent: float = 0
    battery_fade_percent: float = 0
    battery_life_mwh: float | None = None
    """The energy that can be cycled through the batteries before they are worn out."""

    @classmethod
    def of(
        cls,
        economics: Economics,
        terms: Terms,
        assets: Iterable[Asset],
        farms: Sequence[tuple[FarmCost, float]],
        battery: MarketBattery | None = None,
        battery_mwh: float = 0,
    ) -> Self:
        """`farms` are each with its rating."""
        fades, ratings = zip(*((farm.fade_percent_year, mw) for farm, mw in farms), strict=True)
        cycles = battery and battery.cost and battery.cost.lifetime_cycles
        return cls(
            economics=economics,
            assets=list(assets),
            contract=terms.contract,
            uncertainty=terms.uncertainty,
            wind_fade_percent=np.average(fades, weights=ratings),
            battery_fade_percent=battery.fade_percent_year if battery else 0,
            battery_life_mwh=cycles * battery_mwh if cycles and battery_mwh else None,
        )

    @classmethod
    def stored_in(cls, design: xr.Dataset) -> Self:
        return cls.model_validate_json(design.attrs["investment"])

    def worn_assets(self, mean: np.ndarray) -> list[Asset]:
        """With a battery's life cut short by its cycles."""
        cycled_mwh = DAYS_A_YEAR * float(mean[:, Item.CYCLED].max())
        if not (self.battery_life_mwh and cycled_mwh > 0):
            return self.assets
        years = max(self.battery_life_mwh / cycled_mwh, 1)
        return [
            one._replace(lifetime_years=min(years, one.lifetime_years or np.inf))
            if one.name == BATTERY
            else one
            for one in self.assets
        ]

    def _shares(self, assets: Sequence[Asset]) -> np.ndarray:
        """By stage, item and year: how much of a new plant's earnings that year has."""
        economics, contract = self.economics, self.contract
        years = np.arange(economics.years)
        is_first = years < (contract.years if contract and contract.years else economics.years)
        shares = np.array([is_first, ~is_first], float)[:, None].repeat(len(Item), axis=1)
        for items, name, fade in (
            (_OF_THE_WIND, WIND_FARM, self.wind_fade_percent),
            (_OF_THE_BATTERY, BATTERY, self.battery_fade_percent),
        ):
            lives = [life_years(economics, one) for one in assets if one.name == name]
            shares[:, items] *= (1 - fade / 100) ** (years % min(lives, default=economics.years))
        if contract and not contract.indexed:
            shares[:, Item.CONTRACT_STRIKE] /= (1 + economics.inflation) ** years
        return shares

    def weights(self, assets: Sequence[Asset] | None = None) -> np.ndarray:
        """By stage and item, the present value after tax of 1 on each day."""
        by_year = present_values(self.economics).by_year
        discounted = np.array([by_year[_escalation(item)] for item in Item])
        shares = self._shares(self.assets if assets is None else assets)
        return DAYS_A_YEAR * (shares * discounted).sum(axis=2)

    def npv(self, mean: np.ndarray) -> float:
        """The appraisal's, in the currency itself, and sooner."""
        assets = self.worn_assets(mean)
        weights, cost = self._unworn_terms if assets is self.assets else self._terms(assets)
        return float((weights * mean)[:, MONEY].sum() - cost)

    def _terms(self, assets: Sequence[Asset]) -> tuple[np.ndarray, float]:
        return self.weights(assets), present_cost(self.economics, *assets)

    @cached_property
    def _unworn_terms(self) -> tuple[np.ndarray, float]:
        """A contest asks for each rival's NPV hundreds of times. A later copy would share this."""
        return self._terms(self.assets)

    def appraisal(self, design: str, mean: np.ndarray, basis: str) -> Appraisal:
        assets = self.worn_assets(mean)
        yearly = DAYS_A_YEAR * (self._shares(assets) * mean[..., None]).sum(axis=0)
        sums = {item: Yearly(item.words, yearly[item], _escalation(item)) for item in Item}
        discount = present_values(self.economics).by_year[None]
        return Appraisal(
            design,
            self.economics,
            assets,
            energy_mwh=float(np.average(yearly[Item.DELIVERED], weights=discount)),
            basis=basis,
            revenue=[sums[item] for item in Item if item < Item.BATTERY_WEAR],
            running=[sums[Item.BATTERY_WEAR]],
        )

    def appraisal_with_odds(
        self,
        design: str,
        earnings: np.ndarray,
        dates: pd.DatetimeIndex,
        basis: str,
        rng: np.random.Generator,
    ) -> Appraisal:
        """On these days, with the figures that one life in two, and nine in ten, would beat."""
        mean = earnings.mean(axis=2)
        lives = _resampled(earnings, dates, rng)
        for items, percent in (
            (_OF_THE_WIND, self.uncertainty.yield_percent),
            (_AT_MARKET_PRICES, self.uncertainty.price_percent),
        ):
            spread = np.sqrt(np.log1p((percent / 100) ** 2))
            lives[:, :, items] *= rng.lognormal(-(spread**2) / 2, spread, (_DRAWS, 1, 1))
        worth = self.weights(self.worn_assets(mean)) * lives
        by_money = lives[worth[..., MONEY].sum(axis=(1, 2)).argsort()]
        by_energy = lives[worth[..., Item.DELIVERED].sum(axis=1).argsort()]
        odds = {}
        for percent in (50, 90):
            rank = _DRAWS * (100 - percent) // 100
            money, energy = (
                self.appraisal(design, one[rank], basis).figures for one in (by_money, by_energy)
            )
            odds[f"npv_p{percent}_million"] = money["npv_million"]
            odds[f"irr_p{percent}_percent"] = money["irr_percent"]
            odds[f"lcoe_p{percent}_per_mwh"] = energy["lcoe_per_mwh"]
        return replace(self.appraisal(design, mean, basis), odds=odds)

    def notes(self) -> list[str]:
        """What the P90 and the cash flow leave out, for want of a setting."""
        notes = []
        if not (self.uncertainty.yield_percent or self.uncertainty.price_percent):
            notes.append(
                "The P90 counts only how the data's weeks and years differ. Give uncertainty for "
                "the long-term yield and the level of prices, which matter more."
            )
        if not self.wind_fade_percent:
            notes.append("The turbines do not age. Give the farm a fade_percent_year.")
        return notes


class BatteryCosts(NamedTuple):
    per_mw: float
    per_mwh: float
    lump: float


def battery_costs(economics: Economics, battery: MarketBattery) -> BatteryCosts:
    """Present costs for an optimiser. It sees a new battery, so fade counts as a higher cost."""
    life = (battery.cost and battery.cost.lifetime_years) or economics.years
    health = (1 - battery.fade_percent_year / 100) ** (np.arange(economics.years) % life)
    kept = float(np.average(health, weights=present_values(economics).by_year["price"]))
    both, energy = (present_cost(economics, *battery.marginal_assets(1, mw)) for mw in (1, 0))
    lump = present_cost(economics, *battery.lump_assets())
    return BatteryCosts((both - energy) / kept, energy / kept, lump / kept)


def contract_weight(economics: Economics, contract: Contract | None) -> float:
    """The share of the life's present value that lies within the contract's years."""
    by_year = present_values(economics).by_year["price"]
    return float(by_year[: contract.years].sum() / by_year.sum()) if contract else 0.0


def whole_years(dates: pd.DatetimeIndex) -> list[int]:
    """Those of which most days are at hand."""
    counts = dates.year.value_counts().sort_index()
    return counts.index[counts >= MOST_OF_A_YEAR].tolist()


def _escalation(item: Item) -> Any:
    return "price" if item in _AT_MARKET_PRICES else "upkeep" if item == Item.BATTERY_WEAR else None


def _resampled(
    earnings: np.ndarray, dates: pd.DatetimeIndex, rng: np.random.Generator
) -> np.ndarray:
    """The mean day of many lives, for which whole years are drawn, and each season's weeks."""
    years = whole_years(dates)
    times_drawn = (
        rng.multinomial(len(years), np.ones(len(years)) / len(years), _DRAWS) if years else None
    )
    sums, days = np.zeros((_DRAWS, *earnings.shape[:2])), np.zeros(_DRAWS)
    seasons, weeks = 4 * dates.year + dates.quarter, (dates - dates[0]).days // 7
    for season in seasons.unique():
        its = np.flatnonzero(seasons == season)
        _, week = np.unique(weeks[its], return_inverse=True)
        count, year = week.max() + 1, dates.year[its[0]]
        weights = rng.multinomial(count, np.ones(count) / count, _DRAWS)[:, week]
        weights = weights / weights.mean(axis=1, keepdims=True)
        if times_drawn is not None and year in years:
            weights *= times_drawn[:, [years.index(year)]]
        sums += np.tensordot(weights, earnings[..., its], (1, 2))
        days += weights.sum(axis=1)
    return sums / days[:, None, None]
