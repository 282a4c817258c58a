"""A farm's constants, and a tree's values, in the form that the model and its check use."""

from dataclasses import dataclass
from math import ceil

import numpy as np
import xarray as xr

from skerry.errors import SolveError
from skerry.studies.codesign.settings import Site, Terms

REVENUES = ("da", "rt", "wind_reserve", "battery_reserve")
LOSS_TANGENTS = (1, 0.99, 0.975, 0.955, 0.9, 0.75, 0.5, 0.25)
"""Where the cable's loss is exact, as shares of the available power. Farms run near the top."""
START_SHARE = 0.5


class System:
    """A droop gain is the inverse of a droop times its base power: MW per unit of frequency."""

    def __init__(self, site: Site, terms: Terms) -> None:
        self.rating_mw, self.battery, self.cable = site.rating_mw, terms.battery, terms.cable
        cable, reserve, finance = terms.cable, terms.reserve, terms.finance

        self.loss_per_mw = cable.resistance_ohm_per_km * site.cable_length_km / cable.voltage_kv**2
        if self.loss_per_mw * site.rating_mw >= 0.5:
            raise SolveError(
                f"At {cable.voltage_kv:g} kV, {site.cable_length_km:g} km of cable would lose half "
                f"or more of {site.rating_mw:g} MW. Check cable.voltage_kv and the resistance."
            )
        self.derating = 1 - self.loss_per_mw * site.rating_mw
        self.cable_mw: tuple[float, float | None] = (0, None)
        if cable.unit_mw:
            whole = cable.unit_mw * ceil(round(cable.margin * site.rating_mw / cable.unit_mw, 9))
            self.cable_mw = (whole, whole)

        self.up = reserve.up_deviation_hz / reserve.frequency_hz
        self.down = reserve.down_deviation_hz / reserve.frequency_hz
        held = float(reserve.required)
        self.wind_gain = (held / reserve.wind_droop[1], held / reserve.wind_droop[0])
        self.battery_gain = (held / reserve.battery_droop[1], held / reserve.battery_droop[0])
        self.joint_gain = held / reserve.joint_droop

        self.annuity_days = 365 * sum(
            (1 + finance.discount_rate) ** -n for n in range(finance.years)
        )
        self.battery_usd_per_mw = finance.tax_factor * terms.battery.cost_usd_per_mw
        self.cable_usd_per_mw = finance.tax_factor * cable.cost_usd_per_mw_km * site.cable_length_km
        laying_usd = cable.laying_usd_per_km * site.cable_length_km
        self.fixed_usd = finance.tax_factor * (laying_usd + cable.converters_usd)


@dataclass(frozen=True)
class Scenarios:
    """Arrays by branch or leaf, and by period or interval. Prices are in USD/MWh."""

    probability: np.ndarray
    parent: np.ndarray
    day_ahead_price: np.ndarray
    available_mw: np.ndarray
    real_time_price: np.ndarray
    reserve_up_price: np.ndarray
    reserve_down_price: np.ndarray
    least_trade_mw: np.ndarray
    most_trade_mw: np.ndarray

    @property
    def intervals_per_period(self) -> int:
        return self.real_time_price.shape[1] // self.available_mw.shape[1]

    @property
    def interval_hours(self) -> float:
        return 24 / self.real_time_price.shape[1]

    def by_interval(self, by_period: np.ndarray) -> np.ndarray:
        return np.repeat(by_period, self.intervals_per_period, axis=1)


def mean_by_branch(tree: xr.Dataset, name: str) -> np.ndarray:
    """What is expected of a later variable once the branch is known."""
    weights = tree["probability"].to_numpy() * (
        tree["parent"].to_numpy() == np.arange(tree.sizes["branch"])[:, None]
    )
    return weights @ tree[name].to_numpy() / weights.sum(axis=1, keepdims=True)


def scenarios_of(
    tree: xr.Dataset, rating_mw: float, expected: np.ndarray | None = None
) -> Scenarios:
    """Real-time trade may only make up the wind's departure from its branch's `expected` factor."""
    if expected is None:
        expected = mean_by_branch(tree, "capacity_factor")
    parent, intervals = tree["parent"].to_numpy(), tree.sizes["interval"]
    factor = tree["capacity_factor"].to_numpy()
    surprise_mw = rating_mw * (factor - expected[parent])

    def price(name: str) -> np.ndarray:
        values = tree[name].to_numpy() if name in tree else np.zeros((len(parent), 1))
        return np.repeat(values, intervals // values.shape[1], axis=1)

    return Scenarios(
        probability=tree["probability"].to_numpy(),
        parent=parent,
        day_ahead_price=tree["day_ahead_price"].to_numpy(),
        available_mw=rating_mw * factor,
        real_time_price=price("real_time_price"),
        reserve_up_price=price("reserve_up_price"),
        reserve_down_price=price("reserve_down_price"),
        least_trade_mw=surprise_mw.clip(max=0),
        most_trade_mw=surprise_mw.clip(min=0),
    )
