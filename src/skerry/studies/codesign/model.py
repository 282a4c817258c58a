"""The three-stage linear programme in full: design, day-ahead bid, real-time operation.

It follows Sharma et al. 2025, chapter 2, as the authors solved it; docs/codesign.md has the
equations. Indices: branch d, leaf s, day-ahead period h, real-time interval q.
"""

from itertools import pairwise
from typing import Any, Literal

import numpy as np
import pyomo.environ as pyo

from skerry.devices.battery import START_SHARE, add_battery
from skerry.solve.linear import LinearSolver, values_of
from skerry.solve.settings import LinearSolverSettings
from skerry.studies.codesign.system import LOSS_POINTS, Scenarios, System

Model = Any
_BY_INTERVAL = ("trade", "charge", "discharge", "stored", "wind_gain", "battery_gain")


def build_model(system: System, scenarios: Scenarios) -> Model:
    model = _scenario_model(scenarios)
    _add_design(model, system)
    _add_export_cable(model, system, scenarios)
    add_battery(model, system.battery, model.intervals, scenarios.interval_hours, START_SHARE)
    _add_battery_life(model, system, scenarios)
    _add_droop_reserve(model, system, scenarios)
    _add_trading(model, system, scenarios)
    _maximise_profit(model, system, scenarios)
    return model


def solve_in_full(
    system: System,
    scenarios: Scenarios,
    settings: LinearSolverSettings,
    method: Literal["ipm", "simplex"] = "ipm",
) -> tuple[dict[str, np.ndarray], dict[str, Any]]:
    """The optimal decisions, and the solver's report."""
    model = build_model(system, scenarios)
    report = LinearSolver(model, settings, method).solve("The design problem")
    shapes = {"battery_mw": (), "cable_mw": (), "bid": scenarios.day_ahead_price.shape}
    shapes |= dict.fromkeys(_BY_INTERVAL, scenarios.real_time_price.shape)
    return {name: values_of(model.component(name), *shapes[name]) for name in shapes}, report


def _indices(array: np.ndarray) -> Any:
    return pyo.Set(initialize=list(np.ndindex(array.shape)), dimen=2)


def _scenario_model(scenarios: Scenarios) -> Model:
    model = pyo.ConcreteModel()
    model.bids = _indices(scenarios.day_ahead_price)
    model.periods = _indices(scenarios.available_mw)
    model.intervals = _indices(scenarios.real_time_price)
    return model


def _add_design(model: Model, system: System) -> None:
    model.battery_mw = pyo.Var(bounds=system.battery_mw)
    model.cable_mw = pyo.Var(bounds=system.cable_mw)


def _add_export_cable(model: Model, system: System, scenarios: Scenarios) -> None:
    model.wind = pyo.Var(model.periods, within=pyo.NonNegativeReals)
    model.loss = pyo.Var(model.periods, within=pyo.NonNegativeReals)
    model.loss_chords = pyo.ConstraintList()
    for s, h in model.periods:
        for low, high in pairwise((LOSS_POINTS * scenarios.available_mw[s, h]).tolist()):
            slope, offset = system.loss_per_mw * (low + high), system.loss_per_mw * low * high
            model.loss_chords.add(model.loss[s, h] >= slope * model.wind[s, h] - offset)


def _add_battery_life(model: Model, system: System, scenarios: Scenarios) -> None:
    """Both limits hold in expectation, and so for each day where there is one leaf."""
    battery, chance = system.battery, scenarios.probability.tolist()
    last = scenarios.real_time_price.shape[1] - 1
    model.end_of_day = pyo.Constraint(
        expr=sum(p * model.stored[s, last] for s, p in enumerate(chance))
        == START_SHARE * battery.duration_hours * model.battery_mw
    )
    drawn = scenarios.interval_hours / battery.efficiency
    model.cycling = pyo.Constraint(
        expr=sum(chance[s] * drawn * model.discharge[s, q] for s, q in model.intervals)
        <= battery.daily_mwh_per_mw * model.battery_mw
    )


def _add_droop_reserve(model: Model, system: System, scenarios: Scenarios) -> None:
    per, up, down = scenarios.intervals_per_period, system.up, system.down
    available_mw = scenarios.available_mw.tolist()

    def wind_gain_range(_: Model, s: int, q: int) -> tuple[float, ...]:
        return tuple(gain * available_mw[s][q // per] for gain in system.wind_gain)

    model.wind_gain = pyo.Var(model.intervals, bounds=wind_gain_range)
    model.battery_gain = pyo.Var(model.intervals, within=pyo.NonNegativeReals)
    model.droop = pyo.ConstraintList()
    battery_mw, cable_mw, add = model.battery_mw, model.cable_mw, model.droop.add
    for s, q in model.intervals:
        wind, available = model.wind[s, q // per], available_mw[s][q // per]
        wind_gain, battery_gain = model.wind_gain[s, q], model.battery_gain[s, q]
        add(wind + up * wind_gain <= available)
        add(wind + up * wind_gain <= cable_mw / system.cable.margin)
        add(battery_gain >= system.battery_gain[0] * battery_mw)
        add(battery_gain <= system.battery_gain[1] * battery_mw)
        add(wind_gain + battery_gain >= system.joint_gain * available)
        add(model.charge[s, q] + down * battery_gain <= battery_mw)
        add(model.discharge[s, q] + up * battery_gain <= battery_mw)


def _add_trading(model: Model, system: System, scenarios: Scenarios) -> None:
    """What is not sold is curtailed, down to the turbines' footroom and no further."""
    per, parent = scenarios.intervals_per_period, scenarios.parent.tolist()

    def trade_range(_: Model, s: int, q: int) -> tuple[float, float]:
        return scenarios.least_trade_mw[s, q // per], scenarios.most_trade_mw[s, q // per]

    def bid_range(_: Model, d: int, h: int) -> tuple[float, float | None]:
        made = scenarios.bid_mw
        return (0, None) if made is None else (made[d, h], made[d, h])

    model.bid = pyo.Var(model.bids, bounds=bid_range)
    model.trade = pyo.Var(model.intervals, bounds=trade_range)
    model.shore = pyo.ConstraintList()
    for s, q in model.intervals:
        sold = model.bid[parent[s], q // per] + model.trade[s, q]
        landed = sold + model.charge[s, q] - model.discharge[s, q]
        model.shore.add(landed <= model.wind[s, q // per] - model.loss[s, q // per])
        model.shore.add(landed >= system.down * model.wind_gain[s, q])
        if direction := scenarios.direction[s, q]:
            (model.discharge if direction > 0 else model.charge)[s, q].setub(0)


def _revenue_usd(model: Model, system: System, scenarios: Scenarios, s: int) -> Any:
    d, hours = int(scenarios.parent[s]), scenarios.interval_hours
    up = hours * system.up * scenarios.reserve_up_price[s]
    down = hours * system.down * scenarios.reserve_down_price[s]
    paid = [
        (model.bid, d, hours * scenarios.intervals_per_period * scenarios.day_ahead_price[d]),
        (model.trade, s, hours * scenarios.real_time_price[s]),
        (model.wind_gain, s, system.derating * up + down),
        (model.battery_gain, s, up + down),
    ]
    return pyo.quicksum(
        price * variable[node, step]
        for variable, node, prices in paid
        for step, price in enumerate(prices.tolist())
    )


def _maximise_profit(model: Model, system: System, scenarios: Scenarios) -> None:
    """In USD a day: expected revenue, less the investment spread over the annuity."""
    chance = dict(enumerate(scenarios.probability.tolist()))
    revenue = [_revenue_usd(model, system, scenarios, s) for s in chance]
    worth = pyo.quicksum(p * revenue[s] for s, p in chance.items())
    if weight := system.cvar.weight:
        model.value_at_risk = pyo.Var()
        model.shortfall = pyo.Var(list(chance), within=pyo.NonNegativeReals)
        model.tail = pyo.Constraint(
            list(chance), rule=lambda m, s: m.shortfall[s] >= m.value_at_risk - revenue[s]
        )
        beyond = sum(p * model.shortfall[s] for s, p in chance.items()) / system.cvar.tail
        worth = (1 - weight) * worth + weight * (model.value_at_risk - beyond)
    model.profit = pyo.Objective(
        expr=worth - system.daily_cost_usd(model.battery_mw, model.cable_mw), sense=pyo.maximize
    )
