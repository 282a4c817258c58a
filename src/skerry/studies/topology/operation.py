"""The linear programme of one day-ahead scenario: bids, flows, trades and batteries.

It follows Sharma et al. 2025, eqs. 77 to 93; docs/topology.md has the rules. Its objective is the
day's expected revenue in USD.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from skerry.devices.battery import START_SHARE, add_battery_arrays
from skerry.grid.transport import Flows, add_flows, add_voltages
from skerry.solve.program import Program, Terms, run
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.topology.problem import Branch, Problem, Sizes

_WHAT = "The grid's operation"


@dataclass(frozen=True)
class Operation:
    columns: dict[str, np.ndarray]
    flows: Flows
    revenue: Terms


def add_operation(program: Program, problem: Problem, branch: Branch, sizes: Sizes) -> Operation:
    grid, available = problem.grid, branch.available_mw
    wind = program.tied_variables(available.shape, sizes.offshore[:, None, None], 0, available)
    most = np.minimum(grid.limit_mw[:, None, None], available.sum(axis=0))
    landed = program.tied_variables(most.shape, sizes.onshore[:, None, None], 0, most)
    flows = add_flows(program, grid, sizes.cable_mw, wind, landed, problem.losses)
    columns = {"wind": wind, "landed": landed} | _add_batteries(program, problem, branch, sizes)
    columns |= _add_trading(program, problem, branch, sizes, columns)
    hours = problem.interval_hours * branch.chance[:, None]
    revenue = [
        (problem.interval_hours * problem.per_period * branch.day_ahead_price, columns["bid"]),
        (hours * branch.real_time_price, columns["trade"]),
        (hours * branch.reserve_prices[0], columns["reserve_up"]),
        (hours * branch.reserve_prices[1], columns["reserve_down"]),
    ]
    return Operation(columns, flows, revenue)


def _add_batteries(
    program: Program, problem: Problem, branch: Branch, sizes: Sizes
) -> dict[str, np.ndarray]:
    """The end of the day and the cycling hold in expectation, once the branch is known."""
    battery, hours, shape = (
        problem.terms.battery,
        problem.interval_hours,
        branch.real_time_price.shape,
    )
    power, (least, most) = sizes.battery_mw[:, None, None], battery.reserve_share
    charge, discharge = program.tied_variables((2, *shape), power, 0, 1 - least)
    up, down = program.tied_variables((2, *shape), power, least, most)
    if most > least:
        program.constrain(shape, [(1, charge), (1, down), (-1, power)], upper=0)
        program.constrain(shape, [(1, discharge), (1, up), (-1, power)], upper=0)
    stored = np.empty_like(charge)
    for n, size in enumerate(sizes.battery_mw):
        flows = charge[n], discharge[n]
        stored[n] = add_battery_arrays(program, battery, size, flows, hours, START_SHARE)
        start = START_SHARE * battery.duration_hours
        program.constrain((), [(branch.chance, stored[n, :, -1]), (-start, size)], 0, 0)
        drawn = branch.chance[:, None] * hours / battery.efficiency
        program.constrain((), [(drawn, discharge[n]), (-battery.daily_mwh_per_mw, size)], upper=0)
    flows_of = {"charge": charge, "discharge": discharge, "stored": stored}
    return flows_of | {"reserve_up": up, "reserve_down": down}


def _add_trading(
    program: Program, problem: Problem, branch: Branch, sizes: Sizes, columns: dict[str, np.ndarray]
) -> dict[str, np.ndarray]:
    """Real-time trade only makes up the wind's departure from its mean on the branch."""
    limits, shape = (branch.least_trade_mw, branch.most_trade_mw), branch.real_time_price.shape
    # No bid can pass this. It is there to stop trade where there is no converter.
    supply = branch.available_mw.sum(axis=0) - limits[0][:, :: problem.per_period]
    ceiling = supply.min(axis=0) + problem.most_battery_mw
    bid = program.tied_variables(branch.day_ahead_price.shape, sizes.onshore[:, None], 0, ceiling)
    each = limits if problem.terms.real_time_limit == "each_landing" else (-np.inf, np.inf)
    trade = program.variables(shape, *each)
    program.constrain(shape[1:], [(1, trade)], *limits)
    balance = [
        (1, problem.by_interval(bid[:, None])),
        (1, trade),
        (1, columns["charge"]),
        (-1, columns["discharge"]),
        (-1, problem.by_interval(columns["landed"])),
    ]
    program.constrain(shape, balance, 0, 0)
    return {"bid": bid, "trade": trade}


class BranchSolver:
    """One branch, solved again and again from its last basis as the sizes change."""

    def __init__(
        self,
        problem: Problem,
        branch: Branch,
        settings: LinearSolverSettings,
        voltages_at_mw: np.ndarray | None = None,
    ) -> None:
        """Voltages and loops are left out, unless the cables' ratings are given."""
        self.problem, self.branch, self._settings = problem, branch, settings
        self.program = program = Program()
        grid = problem.grid
        parts = (grid.cables, grid.landings, grid.landings, grid.farms)
        self._sizes = Sizes(*(program.variables((len(part),)) for part in parts))
        self.operation = add_operation(program, problem, branch, self._sizes)
        if voltages_at_mw is not None:
            add_voltages(program, grid, self.operation.flows, voltages_at_mw)
        program.objective = self.operation.revenue
        self.highs = program.in_highs()

    def solve(self, sizes: np.ndarray) -> Any:
        self.program.fix(self.highs, self._sizes.flat, sizes)
        return run(self.highs, self._settings, _WHAT)

    @property
    def gap(self) -> float:
        return float(self.highs.getInfo().primal_dual_objective_error)

    def revenue_usd(self, sizes: np.ndarray) -> float:
        self.solve(sizes)
        return float(self.highs.getObjectiveValue())

    def plane(self, sizes: np.ndarray) -> tuple[float, np.ndarray]:
        """The revenue, and how it rises with each size."""
        slopes = self.program.slopes(np.array(self.solve(sizes).col_dual))
        return self.highs.getObjectiveValue(), slopes[self._sizes.flat]

    def decisions(self, sizes: np.ndarray) -> tuple[dict[str, np.ndarray], float]:
        """The operation and its revenue, with no battery charging while it discharges.

        Where one does, it is held to the direction that it was going in. The solver is spent
        after this.
        """
        columns, ties = self.operation.columns, self.program.ties
        while True:
            values = np.array(self.solve(sizes).col_value)
            charge, discharge = values[columns["charge"]], values[columns["discharge"]]
            both = np.minimum(charge, discharge) > 1e-6
            if not both.any():
                earned = self.highs.getObjectiveValue()
                found = {name: values[its] for name, its in columns.items()}
                return found | self._least_lossy(values), earned
            filling = self.problem.terms.battery.energy_change_mwh(charge, discharge, 1) >= 0
            closed = np.where(filling, columns["discharge"], columns["charge"])[both]
            ties.highest[np.isin(ties.columns, closed)] = 0

    def _least_lossy(self, values: np.ndarray) -> dict[str, np.ndarray]:
        """The wind and the flows that land the same power with the least loss."""
        columns, flows = self.operation.columns, self.operation.flows
        landed, every = columns["landed"].ravel(), np.arange(self.program.size, dtype=np.int32)
        self.highs.changeColsBounds(len(landed), landed, values[landed], values[landed])
        costs = self.program.vector([(-100 * flows.true_loss - 1e-5, flows.columns)])
        self.highs.changeColsCost(len(every), every, costs)
        values = np.array(run(self.highs, self._settings, _WHAT).col_value)
        sent = flows.sent_mw(values, len(self._sizes.cable_mw))
        return {"wind": values[columns["wind"]], "sent": sent}


def solvers_for(
    problem: Problem, settings: LinearSolverSettings, voltages_at_mw: np.ndarray | None = None
) -> list[BranchSolver]:
    return [BranchSolver(problem, branch, settings, voltages_at_mw) for branch in problem.branches]
