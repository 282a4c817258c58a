"""Figures of how one design runs."""

import calendar
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.dates import DateFormatter, DayLocator
from matplotlib.ticker import MaxNLocator

from skerry.palette import COLOURS
from skerry.plotting import Chart, finish, panels, styled, unit_for
from skerry.series.axis import step_of, times_of
from skerry.studies.portfolio import looks
from skerry.studies.portfolio.input_figures import draw_profiles
from skerry.studies.portfolio.tables import flat_table

_READING = "Above zero is what is supplied, and below it where the surplus goes."


@styled
def draw_simulation(profiles: xr.Dataset, week: xr.Dataset, months: xr.Dataset) -> dict[str, Chart]:
    labels = profiles.attrs["data_labels"].splitlines()
    return {
        "months": _draw_months(months, labels),
        "worst_week": draw_week(week, "the design", labels),
        "profiles": draw_profiles(profiles, int(profiles["weather_year"][-1]), labels),
    }


def _stack(panel: Any, edges: Any, flows: xr.Dataset, what: str) -> pd.DataFrame:
    """Draws the balance as steps between the edges, and returns its numbers."""
    table = flat_table(flows)
    peak_mw = max(table["demand_mw"].max(), table["renewable_mw"].max())
    scale, unit = unit_for(peak_mw, "W")
    steps = pd.concat([table, table[-1:]])
    for sign, parts in zip((1, -1), looks.of_the_balance(flows), strict=True):
        if used := [one for one in parts if one in table and table[one].max() > 1e-6 * peak_mw]:
            names, colours = zip(*(parts[column] for column in used), strict=True)
            heights = sign * scale * steps[used].to_numpy().T
            panel.stackplot(edges, heights, labels=names, colors=colours, step="post", lw=0)
    demand = scale * steps["demand_mw"]
    panel.step(edges, demand, where="post", color=COLOURS["demand"], label="demand", lw=1.2)
    panel.margins(x=0)
    panel.set(ylabel=f"{what}, {unit}")
    return table.reset_index()


def draw_week(week: xr.Dataset, whose: str, labels: list[str]) -> Chart:
    has_sets = "generator" in week.dims
    times = times_of(week)
    step = step_of(week)
    ratios = [3, 1] + [0.8] * has_sets
    figure, (power, stores, *sets) = panels(
        len(ratios), 1, 5 + has_sets, sharex=True, height_ratios=ratios
    )
    edges = times.append(times[-1:] + step)
    table = _stack(power, edges, week, "Power")
    levels = looks.of_the_levels(week)
    fullest = table[list(levels)].max(axis=None)
    scale, unit = unit_for(fullest, "Wh")
    for column, (_, colour) in levels.items():
        stores.plot(times + step, scale * table[column], color=colour)
    stores.set(ylabel=f"Stored, {unit}", ylim=(0, 1.05 * scale * fullest if fullest > 1e-9 else 1))
    for panel in sets:
        running = looks.of_parts(week, "generator", "running", {})
        counts = pd.concat([table, table[-1:]])[list(running)].to_numpy().T
        panel.stackplot(edges, counts, colors=[c for _, c in running.values()], step="post", lw=0)
        panel.set(ylabel="Sets running")
        panel.yaxis.set_major_locator(MaxNLocator(4, integer=True))
    last = figure.axes[-1]
    last.set_xlim(edges[0], edges[-1])
    last.set(xlabel=f"UTC, in weather year {int(week['weather_year'][0])}")
    last.xaxis.set(major_locator=DayLocator(), major_formatter=DateFormatter("%d %b"))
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
    table = _stack(panel, np.arange(13) + 0.5, months, "Mean power")
    panel.set_xticks(range(1, 13), calendar.month_abbr[1:])
    title = "Where does the island's electricity come from, month by month?"
    return finish(figure, title, f"Means over all weather years. {_READING}", table, labels)
