"""The linear programmes of a day. Each is built once, and then only its bounds and gains change."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from skerry.devices.battery import START_SHARE, add_battery_arrays
from skerry.grid.plant import Plant
from skerry.grid.transport import add_flows, add_voltages
from skerry.solve.program import Program, run
from skerry.solve.settings import LinearSolverSettings

_WHAT = "A day's bid"
_WASTE = 0.005
"""A small cost on losses, so that spare wind is curtailed and not burnt in the cables."""
_ORDER = 1e-4
"""A landing point's premium over the next, so that equal prices leave no choice open."""


class _OnTheGrid:
    """Wind and landed power, with the flows between them."""

    highs: Any

    def __init__(self, plant: Plant, shape: tuple[int, ...], solver: LinearSolverSettings) -> None:
        self.plant, self.program, self._solver, self.gap = plant, Program(), solver, 0.0
        grid, program, spread = plant.grid, self.program, (..., *[None] * len(shape))
        self._sizes = program.variables((len(grid.cables) + len(grid.landings),))
        self.wind = program.variables((len(grid.farms), *shape))
        self.landed = program.variables((len(grid.landings), *shape), 0, grid.limit_mw[spread])
        cable_mw, self.battery_mw = np.split(self._sizes, [len(grid.cables)])
        flows = add_flows(program, grid, cable_mw, self.wind, self.landed, losses=True)
        if grid.voltages_matter():
            add_voltages(program, grid, flows, plant.cable_mw)
        program.objective = [(-_WASTE * flows.true_loss, flows.columns)]
        self.premium = _ORDER * np.arange(len(grid.landings), 0, -1)[:, None]

    def _load(self) -> None:
        self.highs = self.program.in_highs()
        sizes = np.append(self.plant.cable_mw, self.plant.battery_mw)
        self.program.fix(self.highs, self._sizes, sizes)

    def _limit(self, columns: np.ndarray, upper: ArrayLike, lower: ArrayLike = 0) -> None:
        bounds = (np.broadcast_to(bound, columns.shape).ravel() for bound in (lower, upper))
        self.highs.changeColsBounds(columns.size, columns.ravel(), *bounds)

    def _pay(self, columns: np.ndarray, gains: ArrayLike) -> None:
        gains = np.broadcast_to(gains, columns.shape).ravel()
        self.highs.changeColsCost(columns.size, columns.ravel(), gains)

    def _solve(self) -> np.ndarray:
        values = np.array(run(self.highs, self._solver, _WHAT).col_value)
        self.gap = max(self.gap, self.highs.getInfo().primal_dual_objective_error)
        return values


class DayAhead(_OnTheGrid):
    """Eq. 160 of Sharma et al. 2025, with eqs. 95 to 116. At one fixed price it is their eq. 94.

    Prices are divided by their mean, so that the weight on deviations needs no unit.
    """

    def __init__(
        self, plant: Plant, shape: tuple[int, int], weight: float, solver: LinearSolverSettings
    ) -> None:
        """`shape` is the number of wind scenarios and of periods."""
        super().__init__(plant, shape, solver)
        grid, program, landings = plant.grid, self.program, len(plant.grid.landings)
        reach_mw = (plant.cable_mw * grid.usable) @ abs(grid.incidence)[:, len(grid.farms) :]
        most_mw = np.minimum(reach_mw, grid.limit_mw) + plant.discharge_mw
        self._bid = program.variables((landings, shape[1]), 0, most_mw[:, None])
        self._start = program.variables((landings,))
        over, under = misses = program.variables((2, landings, *shape))
        program.objective = [*program.objective, (-weight / shape[0], misses)]
        for n in range(landings):
            terms = [(1, self.landed[n]), (-1, self._bid[n]), (-1, over[n]), (1, under[n])]
            if plant.battery_mw[n]:
                terms += self._add_battery(n, shape, weight)
            program.constrain(shape, terms, 0, 0)
        # A price above the weight would pay for any bid, so none may pass its island's best wind.
        islands = grid.islands()
        members = np.unique(islands)[:, None] == islands
        self._farms, self._landings = np.split(1.0 * members, [len(grid.farms)], axis=1)
        self._offered = program.variables((len(members), shape[1]))
        for offered, its in zip(self._offered, self._landings > 0, strict=True):
            program.constrain(offered.shape, [(1, self._bid[its]), (-1, offered)], 0, 0)
        self._load()

    def _add_battery(self, n: int, shape: tuple[int, int], weight: float) -> list[Any]:
        """Its mean at the day's end is half full, unless it is too slow to get there."""
        plant, program = self.plant, self.program
        charge = program.variables(shape, 0, plant.charge_mw[n])
        discharge = program.variables(shape, 0, plant.discharge_mw[n])
        flows, hours = (charge, discharge), 24 / shape[1]
        stored = add_battery_arrays(
            program, plant.battery, self.battery_mw[n], flows, hours, self._start[n]
        )
        missed, half = program.variables((2,)), START_SHARE * plant.capacity_mwh[n]
        program.constrain((), [(1 / shape[0], stored[:, -1]), ([1, -1], missed)], half, half)
        program.objective = [*program.objective, (-100 * weight / hours, missed)]
        return [(1, discharge), (-1, charge)]

    def bid(self, price: np.ndarray, wind_mw: np.ndarray, stored_mwh: np.ndarray) -> np.ndarray:
        """By landing point and period, from the wind by farm, scenario and period."""
        best_mw = np.tensordot(self._farms, wind_mw, 1).max(axis=1)
        self._limit(self._offered, best_mw + (self._landings @ self.plant.discharge_mw)[:, None])
        self._limit(self.wind, wind_mw)
        self._limit(self._start, stored_mwh, stored_mwh)
        self._pay(self._bid, price / (abs(price).mean() or 1) + self.premium)
        return self._solve()[self._bid]


class RealTime(_OnTheGrid):
    """The grid's part of the real-time bid: the most valuable power that a wind can land.

    Batteries stand ashore, so no interval depends on another, and a day's are solved at once.
    """

    def __init__(self, plant: Plant, intervals: int, solver: LinearSolverSettings) -> None:
        super().__init__(plant, (intervals,), solver)
        self._load()

    def plan(self, price: np.ndarray, wind_mw: np.ndarray) -> np.ndarray:
        self._limit(self.wind, wind_mw)
        self._pay(self.landed, price + self.premium)
        return self._solve()[self.landed]


class Dispatch(_OnTheGrid):
    """The grid's part of the dispatch: as much as it can of what was planned, and then more."""

    def __init__(self, plant: Plant, intervals: int, solver: LinearSolverSettings) -> None:
        super().__init__(plant, (intervals,), solver)
        program = self.program
        self._planned, self._spare = parts = program.variables((2, *self.landed.shape))
        program.constrain(self.landed.shape, [(1, self.landed), (-1, parts)], 0, 0)
        gains = [(1 + self.premium, self._planned), (0.1 + self.premium, self._spare)]
        program.objective = [*program.objective, *gains]
        self._load()

    def land(
        self, wind_mw: np.ndarray, planned_mw: np.ndarray, spare_mw: ArrayLike
    ) -> tuple[np.ndarray, np.ndarray]:
        """The farms' output and the power landed, with up to `spare_mw` more than planned."""
        self._limit(self.wind, wind_mw)
        self._limit(self._planned, planned_mw.clip(min=0))
        self._limit(self._spare, spare_mw)
        values = self._solve()
        return values[self.wind], values[self.landed]
