"""The three-stage linear programme: design, day-ahead bid, real-time operation.

It follows Sharma et al. 2025, chapter 2, as the authors solved it; docs/codesign.md has the
equations. Indices: branch d, leaf s, day-ahead period h, real-time interval q.
"""

from typing import Any

import numpy as np
import pyomo.environ as pyo
import xarray as xr

from skerry.devices.battery import add_battery
from skerry.solve.linear import values_of
from skerry.studies.codesign.system import LOSS_TANGENTS, START_SHARE, Scenarios, System

Model = Any
DATA = (
    "day_ahead_price",
    "available_mw",
    "real_time_price",
    "reserve_up_price",
    "reserve_down_price",
    "least_trade_mw",
    "most_trade_mw",
)


def build_model(system: System, scenarios: Scenarios, mutable: bool = False) -> Model:
    """With `mutable`, the parameters in `DATA` can be changed between solves."""
    model = _scenario_model(scenarios, mutable)
    _add_design(model, system)
    _add_export_cable(model, system)
    add_battery(model, system.battery, model.intervals, scenarios.interval_hours, START_SHARE)
    _add_battery_life(model, system, scenarios)
    _add_droop_reserve(model, system, scenarios)
    _add_trading(model, scenarios)
    _maximise_profit(model, system, scenarios)
    return model


def _indices(array: np.ndarray) -> Any:
    return pyo.Set(initialize=list(np.ndindex(array.shape)), dimen=2)


def by_index(array: np.ndarray) -> dict[tuple[int, ...], float]:
    return dict(zip(np.ndindex(array.shape), array.ravel().tolist(), strict=True))


def _scenario_model(scenarios: Scenarios, mutable: bool) -> Model:
    model = pyo.ConcreteModel()
    model.bids = _indices(scenarios.day_ahead_price)
    model.periods = _indices(scenarios.available_mw)
    model.intervals = _indices(scenarios.real_time_price)
    for name in DATA:
        by_leaf = model.periods if name.endswith("_mw") else model.intervals
        index = model.bids if name == "day_ahead_price" else by_leaf
        values = by_index(getattr(scenarios, name))
        model.add_component(name, pyo.Param(index, initialize=values, mutable=mutable))
    return model


def _add_design(model: Model, system: System) -> None:
    shares = system.battery.share_of_rating
    model.battery_mw = pyo.Var(bounds=[share * system.rating_mw for share in shares])
    model.cable_mw = pyo.Var(bounds=system.cable_mw)


def _add_export_cable(model: Model, system: System) -> None:
    model.wind = pyo.Var(model.periods, within=pyo.NonNegativeReals)
    model.loss = pyo.Var(model.periods, within=pyo.NonNegativeReals)

    @model.Constraint(model.periods, LOSS_TANGENTS)
    def loss_tangent(m: Model, s: int, h: int, share: float) -> Any:
        at = share * m.available_mw[s, h]
        slope = 2 * system.loss_per_mw * at
        return m.loss[s, h] >= slope * m.wind[s, h] - system.loss_per_mw * at * at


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

    def wind_gain_range(m: Model, s: int, q: int) -> tuple[Any, ...]:
        return tuple(gain * m.available_mw[s, q // per] for gain in system.wind_gain)

    model.wind_gain = pyo.Var(model.intervals, bounds=wind_gain_range)
    model.battery_gain = pyo.Var(model.intervals, within=pyo.NonNegativeReals)
    model.droop = pyo.ConstraintList()
    battery_mw, cable_mw, add = model.battery_mw, model.cable_mw, model.droop.add
    for s, q in model.intervals:
        wind, available = model.wind[s, q // per], model.available_mw[s, q // per]
        wind_gain, battery_gain = model.wind_gain[s, q], model.battery_gain[s, q]
        add(wind + up * wind_gain <= available)
        add(wind >= down * wind_gain)
        add(wind + up * wind_gain <= cable_mw / system.cable.margin)
        add(battery_gain >= system.battery_gain[0] * battery_mw)
        add(battery_gain <= system.battery_gain[1] * battery_mw)
        add(wind_gain + battery_gain >= system.joint_gain * available)
        add(model.charge[s, q] + down * battery_gain <= battery_mw)
        add(model.discharge[s, q] + up * battery_gain <= battery_mw)


def _add_trading(model: Model, scenarios: Scenarios) -> None:
    per, parent = scenarios.intervals_per_period, scenarios.parent.tolist()

    def trade_range(m: Model, s: int, q: int) -> tuple[Any, Any]:
        return m.least_trade_mw[s, q // per], m.most_trade_mw[s, q // per]

    model.bid = pyo.Var(model.bids, within=pyo.NonNegativeReals)
    model.trade = pyo.Var(model.intervals, bounds=trade_range)

    @model.Constraint(model.intervals)
    def shore_balance(m: Model, s: int, q: int) -> Any:
        sold = m.bid[parent[s], q // per] + m.trade[s, q]
        landed = m.wind[s, q // per] - m.loss[s, q // per]
        return sold + m.charge[s, q] - m.discharge[s, q] <= landed


def _maximise_profit(model: Model, system: System, scenarios: Scenarios) -> None:
    """In USD a day: expected revenue, less the investment spread over the annuity."""
    m, hours = model, scenarios.interval_hours
    leaf_hours = (scenarios.probability * hours).tolist()
    branch_hours = (
        np.bincount(scenarios.parent, leaf_hours) * scenarios.intervals_per_period
    ).tolist()
    terms = [branch_hours[d] * m.day_ahead_price[d, h] * m.bid[d, h] for d, h in m.bids]
    for s, q in m.intervals:
        up, down = system.up * m.reserve_up_price[s, q], system.down * m.reserve_down_price[s, q]
        terms.append(leaf_hours[s] * m.real_time_price[s, q] * m.trade[s, q])
        terms.append(leaf_hours[s] * (system.derating * up + down) * m.wind_gain[s, q])
        terms.append(leaf_hours[s] * (up + down) * m.battery_gain[s, q])
    investment = system.battery_usd_per_mw * m.battery_mw + system.cable_usd_per_mw * m.cable_mw
    m.profit = pyo.Objective(
        expr=pyo.quicksum(terms) - investment / system.annuity_days, sense=pyo.maximize
    )


_SOLUTION = {
    "battery_mw": ((), "MW"),
    "cable_mw": ((), "MW"),
    "bid": (("branch", "period"), "MW"),
    "wind": (("leaf", "period"), "MW"),
    **dict.fromkeys(("trade", "charge", "discharge"), (("leaf", "interval"), "MW")),
    "stored": (("leaf", "interval"), "MWh"),
    **dict.fromkeys(("wind_gain", "battery_gain"), (("leaf", "interval"), "MW")),
}


def solution_of(model: Model, scenarios: Scenarios) -> dict[str, np.ndarray]:
    sizes = dict(zip(("branch", "period"), scenarios.day_ahead_price.shape, strict=True))
    sizes |= dict(zip(("leaf", "interval"), scenarios.real_time_price.shape, strict=True))
    return {
        name: values_of(model.component(name), *(sizes[dimension] for dimension in dimensions))
        for name, (dimensions, _) in _SOLUTION.items()
    }


def as_dataset(solution: dict[str, np.ndarray]) -> xr.Dataset:
    return xr.Dataset(
        {
            name: (dims, solution[name], {"units": units})
            for name, (dims, units) in _SOLUTION.items()
        }
    )
