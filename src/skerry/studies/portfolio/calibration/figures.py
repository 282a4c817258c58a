"""Figures of a fit: measured against simulated days and months, and what pins each setting down."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.dates import ConciseDateFormatter

from skerry.palette import BLUE, GREY, INK, RED
from skerry.plotting import Chart, finish, panels, styled, unit_for
from skerry.studies.portfolio.calibration.results import near_the_best
from skerry.studies.portfolio.calibration.search import MISFIT

_LOOKS = {False: ("fitted", GREY), True: ("held out", BLUE)}
_MISFITS_SHOWN = 1.5
"""As a multiple of the misfit that is about as good as the best."""


@styled
def draw_fit(
    summary: dict[str, Any],
    days: pd.DataFrame,
    backcast: pd.DataFrame,
    fit: pd.DataFrame,
    searches: list[pd.DataFrame],
) -> dict[str, Chart]:
    labels = [*summary["data_labels"], "Calibrated on the fitted months."]
    days = days.assign(day=pd.to_datetime(days["day"]))
    return {
        "days": _draw_days(days, labels),
        "backcast": _draw_months(backcast, labels),
        "fit": _draw_settings(fit, pd.concat(searches), labels),
    }


def _draw_days(days: pd.DataFrame, labels: list[str]) -> Chart:
    flows = [name.removeprefix("measured_") for name in days if name.startswith("measured_")]
    flows = [name for name in flows if name.endswith("gwh")]
    figure, axes = panels(len(flows), 2, 1 + 2.1 * len(flows), width_ratios=[3, 1])
    for (course, against), flow in zip(np.reshape(axes, (-1, 2)), flows, strict=True):
        both = 1000 * days[[f"measured_{flow}", f"simulated_{flow}"]].to_numpy()
        scale, unit = unit_for(both.max(), "Wh")
        measured, simulated = scale * both.T
        shade = {"color": BLUE, "alpha": 0.1, "lw": 0, "transform": course.get_xaxis_transform()}
        course.fill_between(days["day"], 0, 1, where=days["held_out"], **shade)
        course.plot(days["day"], measured, color=INK, lw=1, label="measured")
        course.plot(days["day"], simulated, color=RED, lw=0.8, label="simulated")
        what = flow.removesuffix("gwh").replace("_", " ").strip() or "thermal output"
        course.set(title=what, ylabel=f"{unit} a day")
        course.margins(x=0)
        course.xaxis.set_major_formatter(ConciseDateFormatter(course.xaxis.get_major_locator()))
        for is_held_out, (name, colour) in _LOOKS.items():
            its = (days["held_out"] == is_held_out).to_numpy()
            against.scatter(measured[its], simulated[its], s=6, lw=0, color=colour, label=name)
        against.axline((0, 0), slope=1, color=INK, lw=0.7)
        against.set(xlabel=f"Measured, {unit}", ylabel=f"Simulated, {unit}")
    return finish(
        figure,
        "Does the model run the island's days as its operator did?",
        "The held-out months are shaded. On the right, each point is a day, and one on the line "
        "is matched exactly.",
        days,
        labels,
    )


def _draw_months(backcast: pd.DataFrame, labels: list[str]) -> Chart:
    figure, (energy, hours) = panels(2, 1, 4.6, sharex=True)
    scale, unit = unit_for(1000 * backcast["measured_gwh"].max(), "Wh")
    places = np.arange(len(backcast))
    for panel, name, factor in ((energy, "gwh", 1000 * scale), (hours, "off_hours", 1)):
        for is_held_out, (words, colour) in _LOOKS.items():
            if (its := (backcast["held_out"] == is_held_out).to_numpy()).any():
                heights = factor * backcast[f"measured_{name}"][its]
                panel.bar(places[its], heights, color=colour, label=f"measured, {words}")
        panel.plot(
            places, factor * backcast[f"simulated_{name}"], "D", color=RED, ms=5, label="simulated"
        )
    shown = places[:: -(-len(places) // 12)]
    hours.set_xticks(shown, backcast["period"].iloc[shown], rotation=30)
    energy.set(ylabel=f"Thermal output, {unit}")
    hours.set(ylabel="Hours without any")
    title = "How near is the model in the months that it never saw?"
    return finish(figure, title, "The fit saw only the grey months.", backcast, labels)


def _draw_settings(fit: pd.DataFrame, trials: pd.DataFrame, labels: list[str]) -> Chart:
    across, limit = min(len(fit), 3), near_the_best(trials)
    rows = -(-len(fit) // across)
    figure, axes = panels(rows, across, 1 + 2.1 * rows, sharey=True)
    shown = trials[trials[MISFIT] <= _MISFITS_SHOWN * limit]
    for panel, row in zip(axes, fit.itertuples(), strict=False):
        panel.scatter(shown[row.setting], shown[MISFIT], s=3, lw=0, color=GREY, rasterized=True)
        span = row.as_good_from, row.as_good_to
        panel.axvspan(*span, color=BLUE, alpha=0.15, lw=0, label="fits about\nas well")
        panel.axvline(row.value, color=RED, lw=1, label="fitted")
        verdict = "pinned down" if row.pinned_down else "not pinned down"
        panel.set(xlabel=row.setting, title=verdict, xlim=(row.lowest, row.highest))
    for panel in axes[::across]:
        panel.set(ylabel="Misfit")
    for panel in axes[len(fit) :]:
        panel.remove()
    caption = "Each point is a trial. A narrow valley means that the records decide that setting."
    return finish(figure, "Which settings do the records pin down?", caption, fit, labels)
