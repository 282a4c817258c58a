"""What a run truly delivers and earns, and its balances and limits recomputed without the model."""

from collections.abc import Mapping

import numpy as np
import xarray as xr

from skerry.devices.battery import START_SHARE
from skerry.grid.dc_flow import dc_power_flow
from skerry.grid.plant import Plant
from skerry.scenarios.site_days import RESERVE_PRICES
from skerry.solve.checks import largest_residual

REVENUES = ("day_ahead", "real_time", "reserve")
Decisions = Mapping[str, np.ndarray]


def settle(plant: Plant, days: xr.Dataset, done: Decisions) -> xr.Dataset:
    """The day-ahead bid is paid its price, and what is delivered beyond it the real-time price.

    What lands is what the exact power flow makes of the farms' output.
    """
    grid, days = plant.grid, days.transpose("farm", "landing", ...)
    intervals, hours = days.sizes["interval"], 24 / days.sizes["interval"]

    def by_interval(values: xr.DataArray | np.ndarray) -> np.ndarray:
        return np.repeat(np.asarray(values), intervals // values.shape[-1], axis=-1)

    available = grid.rating_mw[:, None, None] * days["capacity_factor"].to_numpy()
    flow = dc_power_flow(grid, plant.cable_mw, done["wind"], done["landed"], "landings")
    delivered = flow.landed_mw + done["discharge"] - done["charge"]
    bid, reserve_usd = by_interval(done["day_ahead_bid"]), np.zeros(delivered.shape[1:])
    for key, wind, battery in zip(
        RESERVE_PRICES, plant.wind_reserve, plant.battery_reserve, strict=True
    ):
        if key in days:
            held_mw = np.tensordot(wind, done["wind"], 1) + battery @ plant.battery_mw
            reserve_usd += by_interval(days[key]) * held_mw
    sales = [
        by_interval(days["day_ahead_price"]) * bid,
        days["real_time_price"].to_numpy() * (delivered - bid),
    ]
    daily = [*(usd.sum(axis=(0, 2)) for usd in sales), reserve_usd.sum(axis=1)]
    spread = (by_interval(days["day_ahead_price"]) - days["real_time_price"].to_numpy()) * bid
    by_time = ("landing", "day", "interval")
    arrays = {
        "revenue": (("source", "day"), hours * np.array(daily), "USD"),
        "spread": ("day", hours * spread.sum(axis=(0, 2)), "USD"),
        "sales": (by_time, hours * np.sum(sales, axis=0), "USD"),
        "day_ahead_bid": (("landing", "day", "period"), done["day_ahead_bid"], "MW"),
        "real_time_bid": (by_time, done["real_time_bid"], "MW"),
        "delivered": (by_time, delivered, "MW"),
        "stored": (by_time, done["stored"], "MWh"),
        "available": ("day", hours * available.sum(axis=(0, 2)), "MWh"),
        "generated": ("day", hours * done["wind"].sum(axis=(0, 2)), "MWh"),
        "discharged": ("day", hours * done["discharge"].sum(axis=(0, 2)), "MWh"),
        "lowest_voltage": ("bus", flow.voltage_kv.min(axis=(1, 2)), "kV"),
        "highest_loading": ("cable", abs(flow.sent_mw).max(axis=(1, 2)) / plant.cable_mw, "1"),
    }
    names = {"landing": grid.landings, "bus": grid.buses, "cable": grid.cables}
    return xr.Dataset(
        {name: (dims, values, {"units": units}) for name, (dims, values, units) in arrays.items()},
        {"day": days["day"], "source": list(REVENUES), **names},
        {"max_residual": _check(plant, available, done, hours)},
    )


def _check(plant: Plant, available_mw: np.ndarray, done: Decisions, hours: float) -> float:
    """The largest violation in MW or MWh, which must be under a millionth of the farms' rating."""
    flat = {name: values.reshape(len(values), -1) for name, values in done.items()}
    charge, discharge, stored, wind = (flat[n] for n in ("charge", "discharge", "stored", "wind"))
    offered_mw = (1 - plant.wind_reserve[0, :, None]) * available_mw.reshape(wind.shape)
    change = np.diff(stored, prepend=START_SHARE * plant.capacity_mwh[:, None])
    violations = {
        "the available wind": wind - offered_mw,
        "the grid's balance": flat["landed"].sum(axis=0) - wind.sum(axis=0),
        "a landing point's limit": flat["landed"] - plant.grid.limit_mw[:, None],
        "a battery's balance": abs(
            change - plant.battery.energy_change_mwh(charge, discharge, hours)
        ),
        "a battery's capacity": stored - plant.capacity_mwh[:, None],
        "the charging power": charge - plant.charge_mw[:, None],
        "the discharging power": discharge - plant.discharge_mw[:, None],
        "the ban on charging while discharging": np.minimum(charge, discharge),
        "a flow's sign": -min(values.min() for values in flat.values()),
    }
    return largest_residual(violations, 1e-6 * max(plant.grid.rating_mw.sum(), 1), "The run")
