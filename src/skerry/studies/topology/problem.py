"""A grid's constants and costs, and a tree's values, as the model and its check use them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import xarray as xr

from skerry.grid.offshore import OffshoreGrid
from skerry.scenarios.site_days import RESERVE_PRICES
from skerry.studies.topology.terms import GridTerms


@dataclass(frozen=True)
class Sizes:
    """A design, or the columns that choose one. A converter's share is 1 where it is in service."""

    cable_mw: np.ndarray
    battery_mw: np.ndarray
    onshore: np.ndarray
    offshore: np.ndarray

    @classmethod
    def built(cls, grid: OffshoreGrid, cable_mw: np.ndarray, battery_mw: np.ndarray) -> Self:
        in_use = np.isin(len(grid.farms) + np.arange(len(grid.landings)), grid.ends[cable_mw > 0])
        return cls(cable_mw, battery_mw, in_use * 1.0, np.ones(len(grid.farms)))

    @property
    def flat(self) -> np.ndarray:
        return np.concatenate([self.cable_mw, self.battery_mw, self.onshore, self.offshore])


@dataclass(frozen=True)
class Branch:
    """One day-ahead scenario. Arrays run by farm or landing, by leaf, and by time."""

    probability: float
    leaves: np.ndarray
    chance: np.ndarray
    """Of each leaf, once the branch is known."""
    day_ahead_price: np.ndarray
    available_mw: np.ndarray
    real_time_price: np.ndarray
    reserve_prices: np.ndarray
    """Up and down, by leaf and interval."""
    least_trade_mw: np.ndarray
    most_trade_mw: np.ndarray


class Problem:
    def __init__(self, terms: GridTerms, tree: xr.Dataset, losses: bool) -> None:
        self.terms, self.losses, cable = terms, losses, terms.cable
        self.grid = grid = OffshoreGrid.of(terms.farms, terms.landings, terms.cables, cable)
        self.tolerance_mw = 1e-6 * max(grid.rating_mw.sum(), 1)
        self.largest_mw = cable.largest_mw or max(
            2 * grid.rating_mw.sum() / grid.usable.min(), cable.smallest_mw
        )
        self.most_battery_mw = terms.battery.power_mw[1] * len(grid.landings)
        self.per_period = tree.sizes["interval"] // tree.sizes["period"]
        self.interval_hours = 24 / tree.sizes["interval"]
        self.branches = [self._branch(tree, number) for number in range(tree.sizes["branch"])]

        tax, self.annuity_days = terms.finance.tax_factor, terms.finance.annuity_days
        self.cable_usd_per_mw = tax * cable.cost_usd_per_mw_km * grid.length_km
        self.laying_usd = tax * cable.laying_usd_per_km * grid.length_km
        self.onshore_usd = tax * cable.onshore_converter_usd
        self.offshore_usd = tax * cable.offshore_converter_usd
        self.battery_usd_per_mw = tax * terms.battery.cost_usd_per_mw

    def _branch(self, tree: xr.Dataset, number: int) -> Branch:
        leaves = np.flatnonzero(tree["parent"].to_numpy() == number)
        its = tree.isel(branch=number, leaf=leaves).transpose("farm", "landing", ...)
        probability = its["probability"].to_numpy()
        chance = probability / probability.sum()
        available = self.grid.rating_mw[:, None, None] * its["capacity_factor"].to_numpy()
        surprise = available - (chance @ available)[:, None]
        if self.terms.real_time_limit == "total":
            surprise = surprise.sum(axis=0, keepdims=True)
        unpaid = np.zeros(available.shape[1:])
        return Branch(
            probability.sum(),
            leaves,
            chance,
            its["day_ahead_price"].to_numpy(),
            available,
            its["real_time_price"].to_numpy(),
            self.by_interval(np.array([its.get(key, unpaid) for key in RESERVE_PRICES])),
            self.by_interval(surprise.clip(max=0).sum(axis=0)),
            self.by_interval(surprise.clip(min=0).sum(axis=0)),
        )

    def by_interval(self, by_period: np.ndarray) -> np.ndarray:
        return np.repeat(by_period, self.per_period, axis=-1)

    def cable_costs_usd(self, sizes: Sizes) -> np.ndarray:
        return self.cable_usd_per_mw * sizes.cable_mw + self.laying_usd * (sizes.cable_mw > 0)

    def grid_cost_usd(self, sizes: Sizes) -> float:
        """Cables and converters, after tax credits."""
        converters = self.onshore_usd * sizes.onshore.sum() + self.offshore_usd * len(
            sizes.offshore
        )
        return float(self.cable_costs_usd(sizes).sum() + converters)

    def battery_cost_usd(self, sizes: Sizes) -> float:
        return float(self.battery_usd_per_mw * sizes.battery_mw.sum())
