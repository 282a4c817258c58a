"""A battery: its settings, its energy balance, and that balance as Pyomo constraints."""

from typing import Any

from skerry.settings import Efficiency, NonNegative, Positive, Settings

START_SHARE = 0.5


class Battery(Settings):
    """Ratings are on the grid's side, and there is no standing loss."""

    duration_hours: Positive
    """Stored energy over rated power."""
    efficiency: Efficiency
    """Each way."""

    def energy_change_mwh(self, charge_mw: Any, discharge_mw: Any, hours: float) -> Any:
        """The change in stored energy, for numbers, arrays or Pyomo variables."""
        return (self.efficiency * hours) * charge_mw - (hours / self.efficiency) * discharge_mw


class MarketBattery(Battery):
    """A battery that trades. It starts each day half full, and ends so."""

    duration_hours: Positive = 4
    """Stored energy over rated power."""
    efficiency: Efficiency = 0.91
    """Each way."""
    daily_mwh_per_mw: NonNegative = 640 / 365
    """The energy that may be drawn from it in a day, for its lifetime's sake."""
    cost_usd_per_mw: NonNegative = 1_270_090
    """With its energy."""


def add_battery(model: Any, battery: Battery, steps: Any, hours: float, start_share: float) -> None:
    """Adds `charge`, `discharge` and `stored`, for a battery of `model.battery_mw`.

    `steps` is a set of (scenario, step), with steps counted from zero. The caller limits the
    power, which reserves may share, and says how the battery must end.
    """
    import pyomo.environ as pyo

    model.charge = pyo.Var(steps, within=pyo.NonNegativeReals)
    model.discharge = pyo.Var(steps, within=pyo.NonNegativeReals)
    model.stored = pyo.Var(steps, within=pyo.NonNegativeReals)
    capacity_mwh = battery.duration_hours * model.battery_mw

    @model.Constraint(steps)
    def storage_balance(m: Any, s: int, t: int) -> Any:
        before = m.stored[s, t - 1] if t else start_share * capacity_mwh
        change = battery.energy_change_mwh(m.charge[s, t], m.discharge[s, t], hours)
        return m.stored[s, t] == before + change

    @model.Constraint(steps)
    def storage_limit(m: Any, s: int, t: int) -> Any:
        return m.stored[s, t] <= capacity_mwh


def add_battery_arrays(
    program: Any,
    battery: Battery,
    battery_mw: Any,
    flows: tuple[Any, Any],
    hours: float,
    start: Any,
) -> Any:
    """The same balance in a `solve.program.Program`. It returns the stored energy.

    `flows` are the variables of charge and discharge, by scenario and step. `start` is the share
    that is stored at first, as a float, or the variable of that energy.
    """
    import numpy as np

    charge, discharge = flows
    stored = program.tied_variables(charge.shape, battery_mw, 0, battery.duration_hours)
    before, is_share = np.roll(stored, 1, axis=1), isinstance(start, float)
    before[:, 0] = battery_mw if is_share else start
    share = [start * battery.duration_hours if is_share else 1]
    terms = [
        (share + [1] * (charge.shape[1] - 1), before),
        (battery.energy_change_mwh(1, 0, hours), charge),
        (battery.energy_change_mwh(0, 1, hours), discharge),
        (-1, stored),
    ]
    program.constrain(charge.shape, terms, 0, 0)
    return stored
