"""The programme of `model.py`, one day-ahead branch at a time and straight from arrays.

Droop gains are held as the MW of up-reserve that they stand for, which scales the rows alike.
"""

from typing import Any

import numpy as np

from skerry.devices.battery import START_SHARE, add_battery_arrays
from skerry.solve.decomposition import Block, Link, Shared, maximise
from skerry.solve.program import Program, Terms, report, run
from skerry.solve.risk import tail_mean
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.codesign.system import LOSS_POINTS, Scenarios, System

Decisions = dict[str, np.ndarray]


class _Branch:
    """One bid, and the operation of the leaves under it."""

    def __init__(self, system: System, scenarios: Scenarios) -> None:
        self.system, self.scenarios, self.program = system, scenarios, Program()
        self.shape = scenarios.real_time_price.shape
        self.shared = self.program.variables((3,))
        self.battery_mw, self.cable_mw, self.value_at_risk_kusd = self.shared
        self._add_export_cable()
        self._add_battery()
        self._add_droop_reserve()
        self._add_trading()
        self._maximise_profit()

    def _add_export_cable(self) -> None:
        program, available = self.program, self.scenarios.available_mw
        points = np.multiply.outer(LOSS_POINTS, available)
        pieces = program.variables(points[1:].shape, 0, np.diff(points, axis=0))
        kept = 1 - self.system.loss_per_mw * (points[1:] + points[:-1])
        landed, spare = program.variables((2, *available.shape))
        carried = program.variables(available.shape, 0, available)
        program.constrain(available.shape, [(kept, pieces), (-1, landed)], 0, 0)
        program.constrain(available.shape, [(1, pieces), (1, spare), (-1, carried)], 0, 0)
        margin = self.system.cable.margin
        program.constrain(available.shape, [(margin, carried), (-1, self.cable_mw)], upper=0)
        self.landed, self.spare = map(self.scenarios.by_interval, (landed, spare))

    def _add_battery(self) -> None:
        battery, hours = self.system.battery, self.scenarios.interval_hours
        chance, direction = self.scenarios.probability, self.scenarios.direction
        self.charge = self.program.variables(self.shape, 0, np.where(direction < 0, 0, np.inf))
        self.discharge = self.program.variables(self.shape, 0, np.where(direction > 0, 0, np.inf))
        flows = self.charge, self.discharge
        self.stored = add_battery_arrays(
            self.program, battery, self.battery_mw, flows, hours, START_SHARE
        )
        end_of_day: Terms = [
            (START_SHARE * battery.duration_hours, self.battery_mw),
            (-chance, self.stored[:, -1]),
        ]
        cycling: Terms = [
            (chance[:, None] * hours / battery.efficiency, self.discharge),
            (-battery.daily_mwh_per_mw, self.battery_mw),
        ]
        self.links = [end_of_day, cycling]

    def _add_droop_reserve(self) -> None:
        program, system, shape = self.program, self.system, self.shape
        unit = system.up * self.scenarios.by_interval(self.scenarios.available_mw)
        wind = program.variables(shape, system.wind_gain[0] * unit, system.wind_gain[1] * unit)
        low, high = (system.up * gain for gain in system.battery_gain)
        battery = program.tied_variables(shape, self.battery_mw, low, high)
        program.constrain(shape, [(1, wind), (-1, self.spare)], upper=0)
        program.constrain(shape, [(1, wind), (1, battery)], lower=system.joint_gain * unit)
        for flow, share in ((self.charge, system.down / system.up), (self.discharge, 1)):
            program.constrain(shape, [(1, flow), (share, battery), (-1, self.battery_mw)], upper=0)
        self.wind_reserve, self.battery_reserve = wind, battery

    def _add_trading(self) -> None:
        program, scenarios, made = self.program, self.scenarios, self.scenarios.bid_mw
        bounds = (0, np.inf) if made is None else (made, made)
        self.bid = program.variables(scenarios.day_ahead_price.shape, *bounds)
        limits = map(scenarios.by_interval, (scenarios.least_trade_mw, scenarios.most_trade_mw))
        self.trade = program.variables(self.shape, *limits)
        needed: Terms = [
            (1, scenarios.by_interval(self.bid)),
            (1, self.trade),
            (1, self.charge),
            (-1, self.discharge),
        ]
        footroom = -self.system.down / self.system.up, self.wind_reserve
        program.constrain(self.shape, [*needed, (-1, self.landed)], upper=0)
        program.constrain(self.shape, [*needed, footroom], lower=0)

    def _maximise_profit(self) -> None:
        system, scenarios, chance = self.system, self.scenarios, self.scenarios.probability
        up, down = (
            scenarios.reserve_up_price,
            scenarios.reserve_down_price * system.down / system.up,
        )
        paid = [
            map(scenarios.by_interval, (scenarios.day_ahead_price, self.bid)),
            (scenarios.real_time_price, self.trade),
            (system.derating * up + down, self.wind_reserve),
            (up + down, self.battery_reserve),
        ]
        revenue = [(scenarios.interval_hours * price.T, sold.T) for price, sold in paid]
        weight = system.cvar.weight
        objective: list[tuple[Any, np.ndarray]] = [
            *(((1 - weight) * chance * usd, sold) for usd, sold in revenue),
            (-system.daily_cost_usd(1, 0), self.battery_mw),
            (-system.daily_cost_usd(0, 1), self.cable_mw),
        ]
        if weight:
            shortfall, level = self.program.variables(chance.shape), self.value_at_risk_kusd
            earned = [(usd / 1000, sold) for usd, sold in revenue]
            self.program.constrain(chance.shape, [*earned, (1, shortfall), (-1, level)], lower=0)
            objective += [
                (1000 * weight, level),
                (-1000 * weight * chance / system.cvar.tail, shortfall),
            ]
        self.program.objective = objective

    def decisions(self, values: np.ndarray) -> Decisions:
        names = ("battery_mw", "cable_mw", "bid", "trade", "charge", "discharge", "stored")
        return {name: values[getattr(self, name)] for name in names} | {
            "wind_gain": values[self.wind_reserve] / self.system.up,
            "battery_gain": values[self.battery_reserve] / self.system.up,
        }


def solve_by_branch(
    system: System, scenarios: Scenarios, settings: LinearSolverSettings
) -> tuple[Decisions, dict[str, Any]]:
    """The optimal decisions, and the solver's report."""
    chances = np.bincount(scenarios.parent, scenarios.probability)
    leaves = [np.flatnonzero(scenarios.parent == number) for number in range(len(chances))]
    branches = [_Branch(system, scenarios.of_leaves(some)) for some in leaves]
    blocks = [
        Block(chance, one.program, one.shared, one.links)
        for chance, one in zip(chances, branches, strict=True)
    ]
    price = max(chances @ abs(scenarios.day_ahead_price).mean(axis=1), 1)
    links = [Link(True, 0.7 * price, 0.1 * price), Link(False, 0.4 * price, 0.1 * price)]
    values, outcome = maximise(
        blocks, _shared(system, scenarios), links, settings, "The design problem"
    )
    parts = [one.decisions(x) for one, x in zip(branches, values, strict=True)]
    decisions = {name: parts[0][name] for name in ("battery_mw", "cable_mw")}
    for name in parts[0].keys() - decisions.keys():
        stacked = np.vstack([part[name] for part in parts])
        decisions[name] = stacked if name == "bid" else stacked[np.concatenate(leaves).argsort()]
    return decisions, outcome


def _shared(system: System, scenarios: Scenarios) -> list[Shared]:
    """The two sizes and the value at risk, with where to start looking for each."""
    strongest = scenarios.available_mw.max()
    low, high = system.battery_range_mw(strongest)
    battery = Shared(low, high, low + 0.7 * (high - low), 0.3 * (high - low))
    # Just short of full wind, the first cut tells whether the last MW of cable pays.
    low, high = system.cable_mw
    cable = Shared(low, high, 0.999 * system.cable.margin * strongest, 0.02 * high)
    if not system.cvar.weight:
        return [battery, cable, Shared(0, 0, 0, 0)]
    price = scenarios.day_ahead_price[scenarios.parent]
    rough_kusd = 24 * (price * scenarios.available_mw).mean(axis=1) / 1000
    start = tail_mean(rough_kusd, scenarios.probability, min(2 * system.cvar.tail, 1))
    prices = (price, scenarios.real_time_price, scenarios.reserve_up_price)
    dearest = sum(abs(one).max() for one in (*prices, scenarios.reserve_down_price))
    most = 24 * dearest * (2 * system.rating_mw + battery.highest) / 1000
    return [battery, cable, Shared(-most, most, start, 0.1 * abs(rough_kusd).mean() + 1)]


class DaySolver:
    """Operates a built farm through single days. Each solve starts from the basis of the last."""

    def __init__(self, system: System, settings: LinearSolverSettings) -> None:
        self._system, self._settings = system, settings
        self._basis: Any = None

    def __call__(self, day: Scenarios) -> tuple[Decisions, dict[str, Any]]:
        system, what = self._system, "A replayed day"
        branch = _Branch(system, day)
        end_of_day, cycling = branch.links
        branch.program.constrain((), end_of_day, 0, 0)
        branch.program.constrain((), cycling, upper=0)
        highs = branch.program.in_highs()
        sizes = np.array([system.battery_mw[0], system.cable_mw[0], 0])
        branch.program.fix(highs, branch.shared, sizes)
        if self._basis:
            highs.setBasis(self._basis)
        values = np.array(run(highs, self._settings, what).col_value)
        self._basis, gap = highs.getBasis(), highs.getInfo().primal_dual_objective_error
        return branch.decisions(values), report(highs, gap, self._settings, what)
