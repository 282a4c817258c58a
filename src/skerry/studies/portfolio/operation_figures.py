"""Figures of how one design runs."""

import calendar
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.dates import DateFormatter, DayLocator

from skerry.plotting import COLOURS, Chart, finish, panels, styled, technology_colours
from skerry.series.axis import HOUR, times_of
from skerry.studies.portfolio.front_figures import spoken
from skerry.studies.portfolio.input_figures import draw_profiles

_VEHICLES, _CABLE = "#6B3FA0", "#A6761D"
_SUPPLY = {
    "must_run_mw": ("must-run", "#555555"),
    "discharge_mw": ("battery", COLOURS["battery"]),
    "fleet_discharge_mw": ("smart vehicles", _VEHICLES),
    "plant_mw": ("plant", COLOURS["plant"]),
    "import_mw": ("cable", _CABLE),
    "unserved_mw": ("unserved", COLOURS["unserved"]),
}
_USE = {
    "fleet_charge_mw": ("smart vehicles", _VEHICLES),
    "export_mw": ("cable", _CABLE),
    "charge_mw": ("battery", COLOURS["battery"]),
    "excess_mw": ("critical excess", "#D9D9D9"),
}
_READING = "Above zero is what is supplied, and below it where the surplus goes."


@styled
def draw_simulation(profiles: xr.Dataset, week: xr.Dataset, months: xr.Dataset) -> dict[str, Chart]:
    labels = profiles.attrs["data_labels"].splitlines()
    return {
        "months": _draw_months(months, labels),
        "worst_week": draw_week(week, "the design", labels),
        "profiles": draw_profiles(profiles, int(profiles["weather_year"][-1]), labels),
    }


def _stack(panel: Any, edges: Any, flows: xr.Dataset) -> pd.DataFrame:
    """Draws the balance as steps between the edges, and returns its numbers."""
    output = flows["output_mw"].to_pandas()
    colours = technology_colours(flows["family"].values)
    looks = {f"output_{n}_mw": (spoken(n), c) for n, c in zip(output, colours, strict=True)}
    table = flows.drop_dims("technology").to_dataframe()
    table = table.join(output.rename(columns="output_{}_mw".format))
    steps = pd.concat([table, table[-1:]])
    for sign, parts in ((1, looks | _SUPPLY), (-1, _USE)):
        if used := [column for column in parts if table[column].max() > 1e-6]:
            names, colours = zip(*(parts[column] for column in used), strict=True)  # type: ignore[assignment]
            heights = sign * steps[used].to_numpy().T
            panel.stackplot(edges, heights, labels=names, colors=colours, step="post", lw=0)
    panel.step(edges, steps["demand_mw"], where="post", color=COLOURS["demand"], label="demand")
    panel.margins(x=0)
    return table.reset_index()


def draw_week(week: xr.Dataset, whose: str, labels: list[str]) -> Chart:
    figure, (power, stores) = panels(2, 1, 5, sharex=True, height_ratios=[3, 1])
    times = times_of(week)
    table = _stack(power, times.append(times[-1:] + HOUR), week)
    stores.plot(times + HOUR, week["stored_mwh"], color=COLOURS["battery"])
    if week["fleet_stored_mwh"].any():
        stores.plot(times + HOUR, week["fleet_stored_mwh"], color=_VEHICLES)
    power.set(ylabel="Power, MW")
    stores.set(ylabel="Stored, MWh", xlabel=f"UTC, in weather year {int(week['weather_year'][0])}")
    stores.set_ylim(
        0, stores.get_ylim()[1] if table.filter(like="stored").max(axis=None) > 1e-6 else 1
    )
    stores.xaxis.set(major_locator=DayLocator(), major_formatter=DateFormatter("%d %b"))
    return finish(
        figure,
        f"How does {whose} get through its worst week?",
        "The week with most unserved demand or, failing any, with most plant output and import. "
        + _READING,
        table,
        labels,
    )


def _draw_months(months: xr.Dataset, labels: list[str]) -> Chart:
    figure, (panel,) = panels(1, 1, 4)
    table = _stack(panel, np.arange(13) + 0.5, months)
    panel.set_xticks(range(1, 13), calendar.month_abbr[1:])
    panel.set(ylabel="Mean power, MW")
    title = "Where does the island's electricity come from, month by month?"
    return finish(figure, title, f"Means over all weather years. {_READING}", table, labels)
