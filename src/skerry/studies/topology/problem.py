"""A grid's constants and costs, and a tree's values, as the model and its check use them."""

from copy import copy
from dataclasses import dataclass
from itertools import chain
from typing import Any, Self

import numpy as np
import xarray as xr

from skerry.components.contract import Contract
from skerry.components.market import RESERVE_PRICES, Prices
from skerry.components.offshore_system import assets_of, grid_of
from skerry.components.venture import Venture, contract_weight
from skerry.economics.cash_flow import DAYS_A_YEAR, annuity_years, present_cost
from skerry.economics.costs import Asset
from skerry.solve.expressions import Variable
from skerry.solve.program import joined
from skerry.studies.topology.project import GridProject


@dataclass(frozen=True)
class Sizes:
    """A design, or the variables that choose one. A converter is 1 where it is in service."""

    cable_mw: Any
    battery_mw: Any
    onshore: Any
    offshore: Any
    battery_mwh: Any = None
    """Where a battery's energy is sized apart from its power."""

    @property
    def _parts(self) -> list[Any]:
        parts = [self.cable_mw, self.battery_mw, self.onshore, self.offshore]
        return parts if self.battery_mwh is None else [*parts, self.battery_mwh]

    @property
    def flat(self) -> np.ndarray:
        return np.concatenate(self._parts)

    @property
    def variables(self) -> Variable:
        """The same order, of variables."""
        return joined(self._parts)


@dataclass(frozen=True)
class Branch:
    """One day-ahead scenario. Arrays run by farm or landing, by leaf, and by time."""

    probability: float
    leaves: np.ndarray
    leaf_probability: np.ndarray
    """Of each leaf, once the branch is known."""
    day_ahead_price: np.ndarray
    available_mw: np.ndarray
    real_time_price: np.ndarray
    reserve_prices: np.ndarray
    """Up and down, by leaf and interval."""
    least_trade_mw: np.ndarray
    most_trade_mw: np.ndarray
    prices: Prices
    """By landing, leaf and interval."""
    is_bid: bool = True
    """If not, each leaf is a day that sells at its own day-ahead prices, as if in real time."""


class Problem:
    def __init__(
        self, project: GridProject, tree: xr.Dataset, losses: bool, battery_mw: float | None = None
    ) -> None:
        """`battery_mw` is the batteries' total, in a design that is given."""
        self.project, self.losses, cable = project, losses, project.cable
        self.grid = grid = grid_of(project, project.cables, cable)
        self.tolerance_mw = 1e-6 * max(grid.rating_mw.sum(), 1)
        self.largest_mw = cable.largest_mw or max(
            2 * grid.rating_mw.sum() / grid.usable.min(), cable.least_mw
        )
        self.battery, self.contract = project.battery, project.contract
        self.contract_weight = contract_weight(project.economics, project.contract)
        allowed_mw = project.battery.power_mw[1] * len(grid.landings)
        self.most_battery_mw = allowed_mw if battery_mw is None else battery_mw
        most_mwh = self.most_battery_mw * self.battery.duration_hours[1]
        self.standby_mw = self.battery.standby_mw(most_mwh)
        bought_mw = self.battery.most_bought_mw(self.most_battery_mw, most_mwh)
        self.most_bought_mw = np.minimum(bought_mw, grid.limit_mw)
        self.per_period = tree.sizes["interval"] // tree.sizes["period"]
        self.interval_hours = 24 / tree.sizes["interval"]
        self.branches = [self._branch(tree, number) for number in range(tree.sizes["branch"])]

        self.annuity_days = DAYS_A_YEAR * annuity_years(project.economics)

    def _branch(self, tree: xr.Dataset, number: int) -> Branch:
        leaves = np.flatnonzero(tree["parent"].to_numpy() == number)
        its = tree.isel(branch=number, leaf=leaves).transpose("farm", "landing", ...)
        probability = its["probability"].to_numpy()
        leaf_probability = probability / probability.sum()
        available = self.grid.rating_mw[:, None, None] * its["capacity_factor"].to_numpy()
        surprise = available - (leaf_probability @ available)[:, None]
        if self.project.real_time_limit == "total":
            surprise = surprise.sum(axis=0, keepdims=True)
        unpaid = np.zeros(available.shape[1:])
        day_ahead, real_time = (
            its[f"{name}_price"].to_numpy() for name in ("day_ahead", "real_time")
        )
        two_prices = self.project.market.has_two_prices
        return Branch(
            probability.sum(),
            leaves,
            leaf_probability,
            day_ahead,
            available,
            real_time,
            self.by_interval(np.array([its.get(key, unpaid) for key in RESERVE_PRICES])),
            self.by_interval(surprise.clip(max=0).sum(axis=0)) - self.standby_mw,
            self.by_interval(surprise.clip(min=0).sum(axis=0)),
            Prices.of(self.by_interval(day_ahead)[:, None], real_time, two_prices),
        )

    def on_days(self, days: xr.Dataset, at_once: int, contract: Contract | None) -> Self:
        """The same for real days in a year of this contract, with so many days to a branch."""
        problem = copy(self)
        problem.contract, problem.contract_weight = contract, 1
        rules: dict[str, Any] = {"end_of_day": "each_day"}
        if not any(key in days for key in RESERVE_PRICES):  # Unpaid, it holds only what it must.
            rules["reserve_share"] = (self.battery.reserve_share[0],) * 2
        problem.battery = self.battery.model_copy(update=rules)
        problem.per_period, problem.interval_hours = 1, 24 / days.sizes["period"]
        count = days.sizes["day"]
        weeks = np.array_split(np.arange(count), -(-count // at_once))
        problem.branches = [self._week(days, week) for week in weeks]
        return problem

    def _week(self, days: xr.Dataset, week: np.ndarray) -> Branch:
        its = days.isel(day=week).transpose("farm", "landing", ...)
        available = self.grid.rating_mw[:, None, None] * its["capacity_factor"].to_numpy()
        price = its["day_ahead_price"].to_numpy()
        any_mw = np.full(available.shape[1:], self.grid.rating_mw.sum() + 2 * self.most_battery_mw)
        return Branch(
            len(week) / days.sizes["day"],
            week,
            np.full(len(week), 1 / len(week)),
            price[:, 0],
            available,
            price,
            np.array([its.get(key, 0 * any_mw) for key in RESERVE_PRICES]),
            -any_mw,
            any_mw,
            Prices.of(price, price, two_prices=False),
            is_bid=False,
        )

    def built(
        self, cable_mw: np.ndarray, battery_mw: np.ndarray, battery_mwh: np.ndarray | None = None
    ) -> Sizes:
        """A battery's energy is brought within its range, and is by default the least."""
        grid, (shortest, longest) = self.grid, self.battery.duration_hours
        in_use = np.isin(len(grid.farms) + np.arange(len(grid.landings)), grid.ends[cable_mw > 0])
        energy = None
        if self.battery.has_own_energy:
            energy = 0 * battery_mw if battery_mwh is None else battery_mwh
            energy = energy.clip(shortest * battery_mw, longest * battery_mw)
        return Sizes(cable_mw, battery_mw, in_use * 1.0, np.ones(len(grid.farms)), energy)

    def sizes_of(self, design: xr.Dataset) -> Sizes:
        names = "cable_mw", "battery_mw", "battery_mwh"
        return self.built(*(design[name].to_numpy() for name in names))

    def capacity_mwh(self, sizes: Sizes) -> Any:
        if sizes.battery_mwh is None:
            return self.battery.duration_hours[0] * sizes.battery_mw
        return sizes.battery_mwh

    def by_interval(self, by_period: Any) -> Any:
        """Of an array, or of a programme's variables."""
        return by_period[..., np.arange(by_period.shape[-1]).repeat(self.per_period)]

    def present_cost(self, *assets: Asset) -> float:
        """With upkeep, and after credits and tax."""
        return present_cost(self.project.economics, *assets)

    def assets(self, sizes: Sizes) -> dict[str, list[Asset]]:
        """What a design buys: its `farms`, its `grid` and its `batteries`."""
        project, farm_costs = self.project, [farm.cost for farm in self.project.farms.values()]
        batteries = project.battery, sizes.battery_mw, self.capacity_mwh(sizes)
        return assets_of(self.grid, farm_costs, project.cable, sizes.cable_mw, *batteries)

    def venture(self, sizes: Sizes) -> Venture:
        project, assets = self.project, chain(*self.assets(sizes).values())
        farms = [(farm, farm.rating_mw) for farm in project.farms.values()]
        capacity_mwh = self.capacity_mwh(sizes).sum()
        return Venture.of(project.economics, project, assets, farms, self.battery, capacity_mwh)
