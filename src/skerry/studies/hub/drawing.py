"""What the figures of a `hub` study share."""

from collections.abc import Iterable, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.palette import BLUE, GREEN, GREY, ORANGE, PURPLE, RED, SKY

_SEASONS = {"spring": GREEN, "summer": ORANGE, "autumn": RED, "winter": BLUE}
HOUR = "Hour of the day"


def colours_of(names: Iterable[str]) -> dict[str, str]:
    others = cycle((BLUE, ORANGE, GREEN, PURPLE, SKY, RED, GREY))
    return {name: _SEASONS.get(name) or next(others) for name in dict.fromkeys(names)}


def on_days(names: Iterable[str]) -> str:
    """Words for a title."""
    first, *more = dict.fromkeys(names)
    return "on each day" if more else f"on {first}" if first[0].isdigit() else f"on the {first} day"


def one_day(data: xr.Dataset, name: str) -> xr.Dataset:
    return data.isel(step=data["day"].to_numpy() == name)


def stairs(axes: Any, values: Any, hours: float, **style: Any) -> None:
    axes.stairs(values, hours * np.arange(len(values) + 1), baseline=None, linewidth=1.4, **style)


def by_hour(axes: Sequence[Any], labelled: Sequence[Any], last_hour: float) -> None:
    for one in axes:
        one.set(xlim=(0, last_hour), xticks=range(0, int(last_hour) + 1, 6))
    for one in labelled:
        one.set_xlabel(HOUR)


def heat_map(axes: Any, values: xr.DataArray, hours: float, label: str, **style: Any) -> None:
    """Steps run across, and the other dimension down, with a few of its names."""
    names = values[values.dims[1]].to_numpy()
    extent = (0, hours * len(values), len(names) - 0.5, -0.5)
    image = axes.imshow(values.T, aspect="auto", extent=extent, interpolation="nearest", **style)
    ticks = np.unique(np.linspace(0, len(names) - 1, 8).round().astype(int))
    axes.set_yticks(ticks, names[ticks], fontsize=7.5)
    axes.grid(False)
    axes.figure.colorbar(image, ax=axes, label=label)
    by_hour([axes], [axes], extent[1])


def numbers(data: xr.Dataset, *names: str) -> pd.DataFrame:
    """The variables behind a figure, with a row for each step."""
    columns = {key: data[key].to_numpy() for key in ("day", "hour") if key in data.coords}
    for name in names:
        if data[name].ndim == 1:
            columns[name] = data[name].to_numpy()
        else:
            others = data[data[name].dims[1]].to_numpy()
            columns |= {f"{name}.{n}": v for n, v in zip(others, data[name].values.T, strict=True)}
    return pd.DataFrame(columns)
