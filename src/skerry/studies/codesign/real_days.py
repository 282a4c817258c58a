"""A farm of any sizes on the real days, run by an operator who knows no real-time price.

Each day is planned by the model of `model.py` on its own day-ahead prices. The bid is that plan for
the wind that the tree expects on such a day, and the wind's departure from that is settled. Every
day ends as it began, so a week of them is one programme, which is re-solved as the sizes change.
"""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from skerry.components.contract import top_up
from skerry.components.earnings import Delivery, earnings_of, stages_of, surprise_mw
from skerry.components.market import Prices
from skerry.components.operated_days import OperatedDays
from skerry.scenarios.history import whole
from skerry.scenarios.tree import as_fan, mean_by_branch, nearest_branches
from skerry.solve.highs import run, start_from
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.codesign.check import check_solution
from skerry.studies.codesign.curtailment import Optimum, solve_without_waste
from skerry.studies.codesign.model import (
    THOUSAND,
    Decisions,
    FarmModel,
    bid_and_landed_mw,
    revenue_thousand,
)
from skerry.studies.codesign.replay import within_droop
from skerry.studies.codesign.system import RESERVES, Scenarios, Sizes, System, scenarios_of

_DAYS_AT_ONCE = 7
_WHAT = "A week of real days"


class Tried(NamedTuple):
    earnings: np.ndarray
    values: np.ndarray
    """By block of days and stage, its part of the mean day's profit."""
    slopes: np.ndarray
    """How each of those rises with each of the `Sizes`."""
    operated: OperatedDays
    """Under the first stage of a contract."""


class _Week:
    def __init__(self, system: System, days: Scenarios, settings: LinearSolverSettings) -> None:
        self._system, self._days, self._settings = system, days, settings
        self._model = FarmModel(system, days)
        self.highs = self._model.program.in_highs()
        self._direction = days.direction

    def solve(self, sizes: Sizes) -> tuple[Decisions, float, np.ndarray]:
        """The decisions, the mean day's profit and its slopes."""
        model = self._model
        cuts: list[tuple[float, np.ndarray]] = []
        model.program.fix(self.highs, model.shared, model.shared_at(sizes))

        def solve_once(days: Scenarios) -> Optimum:
            self._hold(days.direction)
            solution = run(self.highs, self._settings, _WHAT)
            if not cuts:
                slopes = model.shared.value(model.program.slopes(np.array(solution.col_dual)))
                power, cable, _, energy = np.append(slopes, 0)[:4]
                cuts.append((self.highs.getObjectiveValue(), np.array([power, energy, cable])))
            return model.decisions(np.array(solution.col_value)), {}

        decisions, _ = solve_without_waste(solve_once, self._system, self._days)
        check_solution(self._system, self._days, decisions, _WHAT)
        reserve = revenue_thousand(self._system, self._days, decisions)[RESERVES].sum(axis=0)
        _, landed = bid_and_landed_mw(self._days, decisions)
        return decisions | {"landed": landed, "reserve": THOUSAND * reserve}, *cuts[0]

    def _hold(self, direction: np.ndarray) -> None:
        if np.array_equal(direction, self._direction):
            return
        battery, self._direction = self._model.battery, direction
        for flow, is_barred in (
            (battery.charge, direction < 0),
            (battery.discharge, direction > 0),
        ):
            upper = np.where(is_barred, 0, np.inf).ravel()
            self.highs.changeColsBounds(
                upper.size, flow.columns.ravel(), np.zeros(upper.size), upper
            )


class RealDays:
    """`least` are the smallest sizes that will be tried."""

    def __init__(
        self,
        system: System,
        least: Sizes,
        tree: xr.Dataset,
        days: xr.Dataset,
        settings: LinearSolverSettings,
    ) -> None:
        fan = as_fan(whole(days), "day")
        expected = mean_by_branch(tree, "capacity_factor")[nearest_branches(tree, fan)]
        self._system, self._expected_mw = system, system.rating_mw * expected
        self._settled = scenarios_of(fan, system, expected)
        self._planned = within_droop(system.built(least), _planned(system, fan))
        count = fan.sizes["day"]
        weeks = np.array_split(np.arange(count), -(-count // _DAYS_AT_ONCE))
        self._contracts = stages_of(system.contract, system.project.economics)
        daily = system.with_daily_battery()
        self._stages = [
            [_Week(daily.under(one), self._planned.of_leaves(week), settings) for week in weeks]
            for one in self._contracts
        ]
        shares = [system.contract_weight, 1 - system.contract_weight]
        self._weights = np.outer(
            shares if len(self._stages) > 1 else 1, [len(week) / count for week in weeks]
        ).ravel()
        self._tried: dict[Sizes, Tried] = {}

    def tried(self, sizes: Sizes) -> Tried:
        if sizes not in self._tried:
            self._tried[sizes] = self._run(sizes)
        return self._tried[sizes]

    def _run(self, sizes: Sizes) -> Tried:
        earnings, values, slopes, stages = [], [], [], []
        for contract, weeks in zip(self._contracts, self._stages, strict=True):
            solved = []
            for number, week in enumerate(weeks):
                if number and not self._tried:
                    start_from(week.highs, weeks[number - 1].highs)
                solved.append(week.solve(sizes))
            done = {
                name: np.concatenate([decisions[name] for decisions, _, _ in solved])
                for name in ("landed", "charge", "discharge", "stored", "reserve")
            }
            stages.append(done)
            earnings.append(self._earnings(sizes, contract, done))
            values += [value for _, value, _ in solved]
            slopes += [slope for _, _, slope in solved]
        weights = self._weights
        operated = OperatedDays.of_the_last_year(
            self._planned.available_mw,
            *(stages[0][name][None] for name in ("landed", "charge", "discharge", "stored")),
            self._planned.day_ahead_price[None],
        )
        by_stage = np.array(earnings)[[0, -1]]
        return Tried(by_stage, weights * values, weights[:, None] * slopes, operated)

    def _earnings(self, sizes: Sizes, contract: Any, done: Decisions) -> np.ndarray:
        system, settled = self._system, self._settled
        price = self._planned.day_ahead_price
        missed = surprise_mw(
            self._planned.available_mw,
            self._expected_mw,
            min(sizes.cable_mw / system.cable.margin, system.grid_limit_mw),
            done["landed"][None],
            (price + top_up(contract, price))[None],
        )
        flows = (done["landed"], missed[0], done["charge"], done["discharge"])
        delivery = Delivery(*(settled.by_interval(one)[None] for one in flows))
        prices = Prices(*(one[None] for one in settled.prices))
        return earnings_of(delivery, prices, contract, system.battery.wear_per_mwh, done["reserve"])


def _planned(system: System, fan: xr.Dataset) -> Scenarios:
    """The days by day-ahead period, with their wind known and nothing left to trade."""
    periods = fan.drop_dims("interval").assign(
        real_time_price=(("day", "interval"), fan["day_ahead_price"].to_numpy())
    )
    return replace(
        scenarios_of(periods, system, fan["capacity_factor"].to_numpy()), two_prices=False
    )
