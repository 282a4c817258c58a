"""A grid of any sizes on the real days, run by an operator who knows no real-time price.

Each day is planned by the model of `operation.py` on its own day-ahead prices. The bids are that
plan for the wind that the tree expects on such a day. The wind's departure from that is settled.
"""

import numpy as np
import xarray as xr

from skerry.components.contract import top_up
from skerry.components.earnings import Delivery, earnings_of, stages_of, surprise_mw
from skerry.components.market import Prices
from skerry.components.operated_days import OperatedDays
from skerry.scenarios.history import whole
from skerry.scenarios.tree import mean_by_branch, nearest_branches
from skerry.solve.highs import start_from
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.topology.check import check_branch
from skerry.studies.topology.choice import cuts_from
from skerry.studies.topology.operation import RESERVE, BranchSolver, revenue_by_leaf
from skerry.studies.topology.problem import Problem, Sizes

_DAYS_AT_ONCE = 7
_MOST_WEEKS_KEPT = 60
"""Sizes are refined on so many, evenly spread, whose programmes stay in memory."""
_DEVEX = 1
"""HiGHS's number for a pricing rule that is cheap to set up, which suits solves of a few pivots."""


class RealDays:
    def __init__(
        self, problem: Problem, tree: xr.Dataset, days: xr.Dataset, settings: LinearSolverSettings
    ) -> None:
        self._problem, self._settings, days = problem, settings, whole(days)
        rating_mw = problem.grid.rating_mw
        expected = mean_by_branch(tree, "capacity_factor")[nearest_branches(tree, days)]
        self._expected_mw = rating_mw @ expected
        self._available_mw = rating_mw @ days["capacity_factor"].to_numpy()
        self._day_ahead, real_time = (
            days[f"{name}_price"].to_numpy().swapaxes(0, 1) for name in ("day_ahead", "real_time")
        )
        self._per_period = days.sizes["interval"] // days.sizes["period"]
        two_prices = problem.project.market.has_two_prices
        self._prices = Prices.of(self._by_interval(self._day_ahead), real_time, two_prices)
        contracts = stages_of(problem.contract, problem.project.economics)
        self._stages = [problem.on_days(days, _DAYS_AT_ONCE, one) for one in contracts]
        self._shares: dict[tuple[int, int], float] = {}
        """By the stage and week of each programme that is kept, what weighs its probability."""
        self._kept: dict[tuple[int, int], BranchSolver] = {}
        self._last: BranchSolver | None = None
        self._cuts: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
        self.checked: OperatedDays | None = None
        """The operation that was last checked, under the first stage of a contract."""

    def keep_weeks(self) -> None:
        """For a search, which runs them again and again."""
        weight = self._problem.contract_weight
        for stage, problem in enumerate(self._stages):
            count = len(problem.branches)
            weeks = np.linspace(0, count - 1, min(count, _MOST_WEEKS_KEPT)).round().astype(int)
            covered = sum(problem.branches[week].probability for week in weeks)
            share = (weight, 1 - weight)[stage] if len(self._stages) > 1 else 1
            self._shares |= {(stage, week): share / covered for week in weeks}

    def cuts(self, at: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Of the mean day's revenue over the life, on the weeks that are kept."""
        if (key := at.tobytes()) not in self._cuts:
            solvers = [self._solver(*week) for week in self._shares]
            self._cuts[key] = cuts_from(solvers, np.array([*self._shares.values()]))(at)
        return self._cuts[key]

    def earnings(self, sizes: Sizes, is_checked: bool = False) -> np.ndarray:
        stages = [self._earned(stage, sizes, is_checked) for stage in range(len(self._stages))]
        return np.array(stages)[[0, -1]]

    def _solver(self, stage: int, week: int, ratings_mw: np.ndarray | None = None) -> BranchSolver:
        """A new one starts from the basis of the one before. With ratings, it has voltages."""
        is_kept = ratings_mw is None and (stage, week) in self._shares
        solver = self._kept.get((stage, week)) if is_kept else None
        if solver is None:
            problem = self._stages[stage]
            solver = BranchSolver(problem, problem.branches[week], self._settings, ratings_mw)
            solver.highs.setOptionValue("simplex_dual_edge_weight_strategy", _DEVEX)
            if self._last:
                start_from(solver.highs, self._last.highs)
        if is_kept:
            self._kept[stage, week] = solver
        self._last = solver
        return solver

    def _earned(self, stage: int, sizes: Sizes, is_checked: bool) -> np.ndarray:
        problem, weeks, reserve = self._stages[stage], [], []
        voltages_matter = problem.grid.only(sizes.cable_mw > 0).voltages_matter()
        for week in range(len(problem.branches)):
            solver = self._solver(stage, week, sizes.cable_mw if voltages_matter else None)
            done, _ = solver.decisions(sizes.flat, with_flows=is_checked)
            if is_checked:
                check_branch(problem, solver.branch, sizes, done)
            weeks.append([done[name] for name in ("landed", "charge", "discharge", "stored")])
            reserve.append(revenue_by_leaf(problem, solver.branch, done)[RESERVE])
        landed, charge, discharge, stored = np.concatenate(weeks, axis=2)
        if is_checked and not stage:
            self.checked = OperatedDays.of_the_last_year(
                self._available_mw, landed, charge, discharge, stored, self._day_ahead
            )
        worth = self._day_ahead + top_up(problem.contract, self._day_ahead)
        worth[sizes.onshore == 0] = -np.inf
        grid = problem.grid
        most_mw = np.minimum(grid.onshore_shares @ sizes.cable_mw, grid.limit_mw).sum()
        missed = surprise_mw(self._available_mw, self._expected_mw, most_mw, landed, worth)
        delivery = Delivery(*map(self._by_interval, (landed, missed, charge, discharge)))
        wear = problem.battery.wear_per_mwh
        return earnings_of(delivery, self._prices, problem.contract, wear, np.concatenate(reserve))

    def _by_interval(self, by_period: np.ndarray) -> np.ndarray:
        return by_period.repeat(self._per_period, axis=-1)
