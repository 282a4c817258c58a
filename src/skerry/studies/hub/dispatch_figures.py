"""Figures of the island's operation."""

from typing import Any

import numpy as np
import xarray as xr

from skerry.palette import COLOURS, GREEN, GREY, INK
from skerry.plotting import Chart, finish, panels
from skerry.studies.hub.drawing import (
    by_hour,
    colours_of,
    heat_map,
    numbers,
    on_days,
    one_day,
    stairs,
)

_MOST_MARKETS = 6
_STORAGE = ("electrolyser_mw", "made_kg", "charge_mw", "discharge_mw", "stored_mwh")


def _last_hour(data: xr.Dataset, hours: float) -> float:
    return float(data["hour"].max()) + hours


def trading(data: xr.Dataset, hours: float, labels: list[str]) -> Chart:
    """For one day, or for several with a colour each."""
    markets, colours = data["market"].values[:_MOST_MARKETS], colours_of(data["day"].values)
    figure, axes = panels(2, len(markets), 4.6, sharex=True, sharey="row")
    for name, colour in colours.items():
        day, label = one_day(data, name), name if len(colours) > 1 else None
        for n, market in enumerate(markets):
            here = day.sel(market=market)
            stairs(axes[n], here["price_per_mwh"], hours, color=colour, label=label)
            stairs(axes[n + len(markets)], here["export_mw"], hours, color=colour)
            axes[n].set_title(market)
    axes[0].set_ylabel("Price (¤/MWh)")
    axes[len(markets)].set_ylabel("Power delivered (MW)")
    by_hour(axes, axes[len(markets) :], _last_hour(data, hours))
    when = on_days(colours)
    caption = "Power goes to the market that pays most after losses, until its link is full."
    table = numbers(data, "price_per_mwh", "export_mw")
    return finish(figure, f"Where does the power go {when}?", caption, table, labels)


def _level(axes: Any, values: xr.DataArray, first: float, hours: float, colour: str) -> None:
    axes.plot(hours * np.arange(len(values) + 1), np.r_[first, values], color=colour, linewidth=1.4)


def _storage_panels(
    axes: list[Any], day: xr.Dataset, hours: float, colours: tuple[str, str], label: str | None
) -> None:
    stairs(axes[0], day["electrolyser_mw"], hours, color=colours[0], label=label)
    _level(axes[1], day["made_kg"] / 1000, 0, hours, colours[0])
    stairs(axes[2], day["discharge_mw"] - day["charge_mw"], hours, color=colours[1])
    _level(axes[3], day["stored_mwh"], float(day["stored_mwh"][-1]), hours, colours[1])
    names = ("Electrolyser (MW)", "Hydrogen made (t)", "Battery output (MW)", "Stored (MWh)")
    for one, name in zip(axes, names, strict=True):
        one.set_ylabel(name)


def _from_zero(axes: list[Any]) -> None:
    for one in (axes[0], axes[1], axes[3]):
        one.set_ylim(0, max(one.get_ylim()[1], 1))


def storage(data: xr.Dataset, hours: float, labels: list[str]) -> Chart:
    """For one day, or for several with a colour each."""
    figure, axes = panels(2, 2, 4.8, sharex=True)
    colours = colours_of(data["day"].values)
    for name, colour in colours.items():
        if len(colours) > 1:
            _storage_panels(axes, one_day(data, name), hours, (colour, colour), name)
        else:
            _storage_panels(axes, data, hours, (GREEN, COLOURS["battery"]), None)
    _from_zero(axes)
    by_hour(axes, axes[2:], _last_hour(data, hours))
    when = on_days(colours)
    title = f"How do the electrolyser and the battery run {when}?"
    caption = "The battery's output is negative while it charges. It ends each day as it began."
    return finish(figure, title, caption, numbers(data, *_STORAGE), labels)


def contingency(
    cut: xr.Dataset, planned: xr.Dataset, share: float, hours: float, labels: list[str]
) -> Chart:
    markets = cut["market"].values[:_MOST_MARKETS]
    figure, _ = panels(height=5)
    figure.clear()
    top, bottom = figure.add_gridspec(2, 1)
    upper = list(np.ravel(top.subgridspec(1, len(markets) + 1).subplots(sharey=True)))
    lower = list(bottom.subgridspec(1, 4).subplots())
    for day, colour, name in ((planned, GREY, "Full links"), (cut, INK, f"Links at {share:.0%}")):
        for axes, market in zip(upper, markets, strict=False):
            stairs(axes, day["export_mw"].sel(market=market), hours, color=colour, label=name)
            axes.set_title(f"Delivered to {market}")
        stairs(
            upper[-1], (day["available_mw"] - day["wind_mw"]).sum("turbine"), hours, color=colour
        )
        _storage_panels(lower, day, hours, (colour, colour), None)
    upper[-1].set_title("Curtailed")
    upper[0].set_ylabel("Power (MW)")
    _from_zero(lower)
    by_hour(upper + lower, lower, _last_hour(cut, hours))
    title = f"What happens when every DC link keeps {share:.0%} of its rating?"
    caption = "The same day, with full and with reduced links."
    return finish(figure, title, caption, numbers(cut, "export_mw", *_STORAGE), labels)


def voltages(day: xr.Dataset, hours: float, labels: list[str]) -> Chart:
    figure, axes = panels(2, 1, 6)
    # A bus that is held at one voltage would take up the whole scale.
    held = (abs(day["voltage_pu"] - day["voltage_pu"].round(2)[0]) < 1e-9).all("step")
    free = day["voltage_pu"] if held.all() else day["voltage_pu"].isel(bus=~held.to_numpy())
    heat_map(axes[0], free, hours, "Voltage (pu)", cmap="viridis")
    most = max(float(abs(day["wind_mvar"]).max()), 1e-3)
    style = {"cmap": "PuOr", "vmin": -most, "vmax": most}
    heat_map(axes[1], day["wind_mvar"], hours, "Reactive power given (Mvar)", **style)
    title = f"How do the turbines hold the voltage {on_days(day['day'].values)}?"
    caption = (
        "High voltages cut losses. Turbines absorb reactive power to keep the far ends of their "
        "feeders within the limit. Buses that are held at one voltage are left out."
    )
    return finish(figure, title, caption, numbers(day, "voltage_pu", "wind_mvar"), labels)
