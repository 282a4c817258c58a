"""A built offshore plant: what a design study hands to one that operates it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import xarray as xr

from skerry.devices.battery import Battery
from skerry.grid.offshore import OffshoreGrid

_ARRAYS = {
    "cable_mw": (("cable",), "MW"),
    "battery_mw": (("landing",), "MW"),
    "wind_reserve": (("direction", "farm"), "1"),
    "battery_reserve": (("direction", "landing"), "1"),
}


@dataclass(frozen=True)
class Plant:
    grid: OffshoreGrid
    cable_mw: np.ndarray
    """A cable of no rating is not built."""
    battery_mw: np.ndarray
    battery: Battery
    wind_reserve: np.ndarray
    """The shares of each farm's power that are held as up-reserve and as down-reserve."""
    battery_reserve: np.ndarray
    """The same of each landing point's battery."""

    def stored(self) -> xr.Dataset:
        arrays = {
            name: (dimensions, getattr(self, name), {"units": units})
            for name, (dimensions, units) in _ARRAYS.items()
        }
        return (
            self.grid.stored()
            .assign(arrays)
            .assign_coords(direction=["up", "down"])
            .assign_attrs(
                {f"battery_{key}": getattr(self.battery, key) for key in Battery.model_fields}
            )
        )

    @classmethod
    def stored_in(cls, design: xr.Dataset) -> Self:
        """Without the cables that are not built, or the landing points that none reaches."""
        built, farms = design["cable_mw"].to_numpy() > 0, design.sizes["farm"]
        ends = design["ends"].to_numpy()[built]
        buses = np.union1d(np.arange(farms), ends)
        kept = design.isel(cable=built, landing=buses[farms:] - farms)
        kept["ends"] = kept["ends"].copy(data=buses.searchsorted(ends))
        battery = Battery(**{key: design.attrs[f"battery_{key}"] for key in Battery.model_fields})
        arrays = {name: kept[name].to_numpy() for name in _ARRAYS}
        return cls(grid=OffshoreGrid.stored_in(kept), battery=battery, **arrays)

    @property
    def capacity_mwh(self) -> np.ndarray:
        return self.battery.duration_hours * self.battery_mw

    @property
    def discharge_mw(self) -> np.ndarray:
        """What the reserve leaves of each battery's power."""
        return self.battery_mw * (1 - self.battery_reserve[0])

    @property
    def charge_mw(self) -> np.ndarray:
        return self.battery_mw * (1 - self.battery_reserve[1])
