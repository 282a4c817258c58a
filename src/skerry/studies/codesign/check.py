"""A solution's revenue, balances and limits, recomputed without the model."""

from collections.abc import Mapping

import numpy as np

from skerry.devices.battery import START_SHARE
from skerry.solve.checks import largest_residual
from skerry.studies.codesign.system import Scenarios, System

Solution = Mapping[str, np.ndarray]


def revenue_kusd(system: System, scenarios: Scenarios, solution: Solution) -> np.ndarray:
    """A day's revenue, by each of `REVENUES` and by leaf."""
    up, down = system.up * scenarios.reserve_up_price, system.down * scenarios.reserve_down_price
    day_ahead = (scenarios.day_ahead_price * solution["bid"])[scenarios.parent]
    usd_per_hour = [
        scenarios.by_interval(day_ahead),
        scenarios.real_time_price * solution["trade"],
        (system.derating * up + down) * solution["wind_gain"],
        (up + down) * solution["battery_gain"],
    ]
    return np.sum(usd_per_hour, axis=2) * scenarios.interval_hours / 1000


def check_solution(system: System, scenarios: Scenarios, solution: Solution, what: str) -> float:
    """The largest violation in MW or MWh, which must be under a millionth of the farm's rating."""
    battery, hours, chance = system.battery, scenarios.interval_hours, scenarios.probability
    power, stored, trade = float(solution["battery_mw"]), solution["stored"], solution["trade"]
    charge, discharge = solution["charge"], solution["discharge"]
    wind_gain, battery_gain = solution["wind_gain"], solution["battery_gain"]
    wind, available = solution["wind"], scenarios.by_interval(scenarios.available_mw)
    bid = scenarios.by_interval(solution["bid"][scenarios.parent])
    start = START_SHARE * battery.duration_hours * power
    landed = wind - system.loss_per_mw * wind**2
    change = battery.energy_change_mwh(charge, discharge, hours)
    drawn = chance @ discharge.sum(axis=1) * hours / battery.efficiency
    violations = {
        "the balance at the shore": abs(bid + trade + charge - discharge - landed),
        "the ban on charging while discharging": np.minimum(charge, discharge),
        "the limit on sales": trade - scenarios.by_interval(scenarios.most_trade_mw),
        "the limit on purchases": scenarios.by_interval(scenarios.least_trade_mw) - trade,
        "the wind's headroom": wind + system.up * wind_gain - available,
        "the wind's footroom": system.down * wind_gain - wind,
        "the cable's rating": system.cable.margin * (wind + system.up * wind_gain)
        - solution["cable_mw"],
        "the wind's droop": system.up * _outside(wind_gain, system.wind_gain, available),
        "the battery's droop": system.up * _outside(battery_gain, system.battery_gain, power),
        "the joint droop": system.up * (system.joint_gain * available - wind_gain - battery_gain),
        "the battery's balance": abs(np.diff(stored, axis=1, prepend=start) - change),
        "the battery's capacity": stored - battery.duration_hours * power,
        "the charging power": charge + system.down * battery_gain - power,
        "the discharging power": discharge + system.up * battery_gain - power,
        "the battery's end of day": abs(chance @ stored[:, -1] - start),
        "the battery's cycling": drawn - battery.daily_mwh_per_mw * power,
        "a flow's sign": -min(flow.min() for flow in (bid, charge, discharge, stored)),
    }
    return largest_residual(violations, system.tolerance_mw, what)


def _outside(gain: np.ndarray, limits: tuple[float, float], base: np.ndarray | float) -> np.ndarray:
    return np.maximum(limits[0] * base - gain, gain - limits[1] * base)
