"""The linear programme of one day-ahead scenario: bids, flows, trades and batteries.

It follows Sharma et al. 2025, eqs. 77 to 93; docs/topology.md has the rules. Its objective is the
day's expected revenue.
"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from skerry.components.contract import top_up
from skerry.components.market import add_settlement
from skerry.components.store import add_store, end_each_day, limit_power
from skerry.components.transport import Flows, add_flows, add_voltages
from skerry.errors import SolveError
from skerry.solve.expressions import Expression, Variable
from skerry.solve.highs import as_array, run
from skerry.solve.program import Program
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.topology.problem import Branch, Problem, Sizes

RESERVE = 2
"""Its place among the revenues."""
_WHAT = "The grid's operation"
_BOTH_WAYS_MW = 1e-6
_SLACK_MW = 1e-5
_LOSS_WEIGHT, _FLOW_WEIGHT = 100, 1e-5
"""For the least lossy flows. The second keeps power from circling in cables without resistance."""
Variables = dict[str, Any]
"""Each is a `Variable`, or an `Expression` where the others leave no choice in it."""


@dataclass(frozen=True)
class Operation:
    """A branch's variables, by the names of its stored decisions, and its expected revenue."""

    variables: Variables
    flows: Flows
    revenue: Expression


def add_operation(
    program: Program, name: str, problem: Problem, branch: Branch, sizes: Sizes
) -> Operation:
    """Arrays run by farm or landing point, by leaf, and by period or interval."""
    grid, available = problem.grid, branch.available_mw
    wind = program.tied(
        f"{name}.wind", available.shape, sizes.offshore[:, None, None], 0, available
    )
    taken_mw = grid.limit_mw[:, None, None] + problem.most_battery_mw
    most = np.minimum(taken_mw, available.sum(axis=0))
    landed = program.tied(f"{name}.landed", most.shape, sizes.onshore[:, None, None], 0, most)
    flows = add_flows(program, f"{name}.cables", grid, sizes.cable_mw, wind, landed, problem.losses)
    variables = {"wind": wind, "landed": landed}
    variables |= _add_batteries(program, f"{name}.battery", problem, branch, sizes)
    variables |= _add_trading(program, f"{name}.market", problem, branch, sizes, variables)
    deviations = add_settlement(program, f"{name}.market", branch.prices, variables["trade"])
    hourly = sum(_hourly_revenues(problem, branch, variables, deviations))
    hours = problem.interval_hours * branch.leaf_probability[:, None]
    return Operation(variables, flows, (hours * hourly).sum())


def revenues_of(problem: Problem) -> list[str]:
    """The names of what a grid earns. One that it cannot have is left out."""
    extra = {"contract": problem.contract, "wear": problem.battery.wear_per_mwh}
    return ["day_ahead", "real_time", "reserve", *(name for name in extra if extra[name])]


def revenue_by_leaf(problem: Problem, branch: Branch, done: dict[str, np.ndarray]) -> np.ndarray:
    """A day's revenue, by each of `revenues_of` and by leaf."""
    hourly = _hourly_revenues(problem, branch, done, branch.prices.for_deviation(done["trade"]))
    return problem.interval_hours * np.sum(np.broadcast_arrays(*hourly), axis=(1, 3))


def _hourly_revenues(problem: Problem, branch: Branch, done: Any, deviations: Any) -> list[Any]:
    up, down = branch.reserve_prices
    revenues = [
        branch.prices.for_bid(problem.by_interval(done["bid"][:, None])),
        deviations,
        up * done["reserve_up"] + down * done["reserve_down"],
    ]
    if problem.contract:
        paid = problem.contract_weight * top_up(problem.contract, branch.prices.day_ahead)
        revenues.append(paid * problem.by_interval(done["landed"]))
    if problem.battery.wear_per_mwh:
        revenues.append(-problem.battery.wear_per_mwh * done["discharge"])
    return revenues


def _add_batteries(
    program: Program, name: str, problem: Problem, branch: Branch, sizes: Sizes
) -> Variables:
    """By the report's rule, the end of the day and the cycling hold on the branch's average."""
    battery, shape = problem.battery, branch.real_time_price.shape
    power, (least, most) = sizes.battery_mw[:, None, None], battery.reserve_share
    charge = program.tied(f"{name}.charge", shape, power, 0, 1 - least)
    discharge = program.tied(f"{name}.discharge", shape, power, 0, 1 - least)
    up = down = np.full(shape, least) * power
    if most > least or branch.is_bid:
        up = program.tied(f"{name}.up_reserve", shape, power, least, most)
        down = program.tied(f"{name}.down_reserve", shape, power, least, most)
    if most > least:
        limit_power(program, name, power, charge, discharge, up, down)
    stored = []
    for n, power_mw in enumerate(sizes.battery_mw):
        its, capacity = f"{name}.{n}", problem.capacity_mwh(sizes)[n]
        store = add_store(
            program, its, battery, capacity, charge[n], discharge[n], problem.interval_hours
        )
        stored.append(store.stored.columns)
        daily, probability = battery.daily_mwh_per_mw, branch.leaf_probability
        if battery.is_daily:
            end_each_day(program, its, store, power_mw, daily)
            continue
        program.add(f"{its}.end_of_day", store.expected_left_over_mwh(probability) == 0)
        if daily is not None:
            program.add(f"{its}.cycling", store.expected_drawn_mwh(probability) <= daily * power_mw)
    flows = {"charge": charge, "discharge": discharge, "stored": Variable(np.array(stored))}
    return flows | {"reserve_up": up, "reserve_down": down}


def _add_trading(
    program: Program,
    name: str,
    problem: Problem,
    branch: Branch,
    sizes: Sizes,
    variables: Variables,
) -> Variables:
    """Real-time trade only makes up the wind's departure from its mean on the branch."""
    limits = branch.least_trade_mw, branch.most_trade_mw
    # No bid can pass this. It is there to stop trade where there is no converter.
    supply = branch.available_mw.sum(axis=0) - branch.least_trade_mw[:, :: problem.per_period]
    limit_mw, bought_mw = problem.grid.limit_mw, problem.most_bought_mw
    ceiling = np.minimum(supply.min(axis=0) + problem.most_battery_mw, limit_mw[:, None])
    floor = -1.0 * problem.battery.grid_charging * bought_mw[:, None]
    bids = (floor, ceiling) if branch.is_bid else (0, 0)
    bid = program.tied(f"{name}.bid", branch.day_ahead_price.shape, sizes.onshore[:, None], *bids)
    if branch.is_bid:
        each = limits if problem.project.real_time_limit == "each_landing" else (-np.inf, np.inf)
        trade: Expression = program.variable(f"{name}.trade", branch.real_time_price.shape, *each)
        program.add(f"{name}.total_trade", trade.sum(0).between(*limits))
        sold = problem.by_interval(bid[:, None]) + trade
        needed = sold + variables["charge"] - variables["discharge"]
        program.add(f"{name}.balance", needed == problem.by_interval(variables["landed"]))
    else:
        trade = sold = variables["landed"] + variables["discharge"] - variables["charge"]
    if (limited := np.flatnonzero(np.isfinite(limit_mw))).size:
        most_out = (sold + variables["reserve_up"])[limited]
        program.add(f"{name}.export", most_out <= limit_mw[limited, None, None])
    if problem.most_battery_mw and problem.battery.is_daily:
        program.add(f"{name}.import", sold >= -bought_mw[:, None, None])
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
        sizes = Sizes(
            cable_mw=program.variable("cable_mw", (len(grid.cables),)),
            battery_mw=program.variable("battery_mw", (len(grid.landings),)),
            onshore=program.variable("onshore", (len(grid.landings),)),
            offshore=program.variable("offshore", (len(grid.farms),)),
        )
        if problem.battery.has_own_energy:
            sizes = replace(
                sizes, battery_mwh=program.variable("battery_mwh", (len(grid.landings),))
            )
        self._sizes = sizes.variables
        self.operation = add_operation(program, "day", problem, branch, sizes)
        if voltages_at_mw is not None:
            add_voltages(program, "day.cables", grid, self.operation.flows, voltages_at_mw)
        program.objective = self.operation.revenue
        self.highs, self.gap = program.in_highs(), 0.0
        self._solved_within: np.ndarray | float = np.nan

    def solve(self, sizes: np.ndarray) -> Any:
        """HiGHS takes longer over the bounds that stay than over its few pivots, so it is spared
        them."""
        columns, bounds = self.program.bounds_at(self._sizes, sizes)
        moved = (bounds != self._solved_within).any(axis=0)
        if moved.any():
            self._solved_within = np.nan  # In case it fails.
            self.highs.changeColsBounds(moved.sum(), columns[moved], *bounds[:, moved])
            self._run()
            self._solved_within = bounds
        return self.highs.getSolution()

    def _run(self) -> Any:
        solution = run(self.highs, self._settings, _WHAT)
        self.gap = float(self.highs.getInfo().primal_dual_objective_error)
        return solution

    def revenue(self, sizes: np.ndarray) -> float:
        self.solve(sizes)
        return float(self.highs.getObjectiveValue())

    def cut(self, sizes: np.ndarray) -> tuple[float, np.ndarray]:
        """The revenue, and how it rises with each size."""
        slopes = self.program.slopes(as_array(self.solve(sizes).col_dual))
        return self.highs.getObjectiveValue(), self._sizes.value(slopes)

    def decisions(
        self, sizes: np.ndarray, with_flows: bool = True
    ) -> tuple[dict[str, np.ndarray], float]:
        """The operation and its revenue, with no battery charging while it discharges.

        Where one does, it is held to the direction that it was going in.
        """
        variables, ties = self.operation.variables, self.program.ties
        unheld = ties.highest.copy()
        while True:
            values = as_array(self.solve(sizes).col_value)
            found = {name: its.value(values) for name, its in variables.items()}
            charge, discharge = found["charge"], found["discharge"]
            both = np.minimum(charge, discharge) > _BOTH_WAYS_MW
            if not both.any():
                earned, ties.highest[:] = self.highs.getObjectiveValue(), unheld
                return found | (self._least_lossy(values) if with_flows else {}), earned
            filling = self.problem.battery.gain_mwh(charge, discharge, 1) >= 0
            closed = np.where(filling, variables["discharge"].columns, variables["charge"].columns)
            ties.highest[np.isin(ties.columns, closed[both])] = 0

    def _least_lossy(self, values: np.ndarray) -> dict[str, np.ndarray]:
        """The wind and the flows that land the same power with the least loss."""
        variables, flows = self.operation.variables, self.operation.flows
        landed = variables["landed"].columns.ravel()
        every = np.arange(self.program.column_count, dtype=np.int32)
        self._solved_within = np.nan
        self.highs.changeColsBounds(len(landed), landed, values[landed], values[landed])
        costs = self.program.vector(-_LOSS_WEIGHT * flows.true_loss_mw - _FLOW_WEIGHT * flows.sent)
        self.highs.changeColsCost(len(every), every, costs)
        try:
            values = np.array(self._run().col_value)
        except SolveError:
            # The first solve may have passed a full cable's rating, by the solver's tolerance.
            least = (values[landed] - _SLACK_MW).clip(min=0)
            self.highs.changeColsBounds(len(landed), landed, least, values[landed].clip(min=0))
            values = np.array(self._run().col_value)
        self.highs.changeColsCost(len(every), every, self.program.vector(self.program.objective))
        sent = flows.sent_mw(values, len(self.problem.grid.cables))
        return {"wind": variables["wind"].value(values), "sent": sent}


def solvers_for(
    problem: Problem, settings: LinearSolverSettings, voltages_at_mw: np.ndarray | None = None
) -> list[BranchSolver]:
    return [BranchSolver(problem, branch, settings, voltages_at_mw) for branch in problem.branches]
