"""How a chosen wind farm or grid ran on its real days, kept with its trials for the report."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from skerry.artifacts.timeline import MOST_DAYS

_UNITS = {
    "available": "MW",
    "landed": "MW",
    "charge": "MW",
    "discharge": "MW",
    "stored": "MWh",
    "day_ahead_price": "{currency}/MWh",
}


class OperatedDays(NamedTuple):
    """Each by landing point, day and day-ahead period. The wind is that of all the farms."""

    available: np.ndarray
    landed: np.ndarray
    charge: np.ndarray
    discharge: np.ndarray
    stored: np.ndarray
    day_ahead_price: np.ndarray

    @classmethod
    def of_the_last_year(cls, *arrays: np.ndarray) -> "OperatedDays":
        """In single precision, since one is kept for each design that is tried."""
        return cls(*(one[..., -MOST_DAYS:, :].astype(np.float32) for one in arrays))

    def added_to(
        self, trials: xr.Dataset, dates: pd.DatetimeIndex, landings: Sequence[str], currency: str
    ) -> xr.Dataset:
        """`dates` are those of all the real days."""
        axes = ("landing", "operated_day", "period")
        variables = {
            name: (axes[-values.ndim :], values, {"units": _UNITS[name].format(currency=currency)})
            for name, values in self._asdict().items()
        }
        labels = {"landing": list(landings), "operated_day": dates[-MOST_DAYS:].to_numpy()}
        return trials.assign(variables).assign_coords(labels)
