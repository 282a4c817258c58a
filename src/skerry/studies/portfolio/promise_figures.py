"""Figures of what designs promise and deliver (Giorcelli et al. 2026, figure 9, and beyond)."""

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from skerry.palette import COLOURS, GREY, INK
from skerry.plotting import Chart, finish, panels
from skerry.studies.portfolio.front_figures import MARKERS
from skerry.studies.portfolio.goals import APPROACHES
from skerry.studies.portfolio.measures import WORSE, label

_PROMISE = {"ls": "--", "lw": 1}


def draw_years(chosen: xr.Dataset, measures: list[str], labels: list[str]) -> Chart:
    rows = len(measures)
    figure, axes = panels(rows, 2, 1.3 + 1.5 * rows, sharex=True, sharey="row")
    for row, measure in zip(np.reshape(axes, (rows, 2)), measures, strict=True):
        designs = [chosen.sel(approach=approach, measure=measure) for approach in APPROACHES]
        for panel, approach, design in zip(row, APPROACHES, designs, strict=True):
            look = {"color": COLOURS[approach], "marker": MARKERS[approach], "ms": 4, "lw": 1}
            panel.plot(design["weather_year"], design["delivered"], label=approach, **look)
            panel.axhline(float(design["promised"]), color=INK, label="promised", **_PROMISE)
        limits = row[0].get_ylim()
        for panel, design in zip(row, designs, strict=True):
            bad = float(design["promised"]), limits[WORSE[measure] > 0]
            panel.axhspan(*bad, color=GREY, alpha=0.2, lw=0, label="worse than\npromised")
        row[0].set(
            ylabel=label(measure, chosen.attrs["currency"]).replace(", ", ",\n"), ylim=limits
        )
    for panel in axes[-2:]:
        years = chosen["weather_year"]
        panel.set(xlabel="Weather year", xlim=(int(years.min()) - 0.5, int(years.max()) + 0.5))
        panel.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    data = chosen[["promised", "delivered"]].sel(measure=measures).reset_coords(drop=True)
    return finish(
        figure,
        "Does each recommended design keep its promise in every year?",
        f"The nominal design saw only {chosen.attrs['nominal_year']}. The robust one saw every "
        "year, so this is no test of it. That takes validation.folds of 2 or more."
        + " Its promise is over the futures, and its points are at the values given."
        * bool(chosen.attrs.get("futures")),
        data.to_dataframe().reset_index(),
        labels,
    )


def draw_validation(validation: pd.DataFrame, currency: str, labels: list[str]) -> Chart:
    figure = _not_tested() if validation.empty else _missed_promises(validation, currency)
    return finish(
        figure,
        "How often does a design miss its promise in a year that it never saw?",
        "Each block of years is left out in turn, and both searches are run again without it. A "
        "worst case over n years should be beaten about once in n + 1.",
        validation,
        labels,
    )


def _not_tested() -> Figure:
    figure, (panel,) = panels(height=1.2)
    reason = "Not tested: this needs validation.folds and two or more weather years."
    panel.text(0.5, 0.5, reason, ha="center", va="center")
    panel.set_axis_off()
    return figure


def _missed_promises(validation: pd.DataFrame, currency: str) -> Figure:
    figure, axes = panels(1, 2, 3.4, sharey=True, sharex=True)
    columns = {
        "missed_percent": "The recommended design",
        "front_missed_percent": "The whole front",
    }
    for panel, (column, title) in zip(axes, columns.items(), strict=True):
        panel.set(title=title, xlabel="Unseen years with the promise missed, %", xlim=(0, 110))
        missed = validation.pivot_table(column, "quantity", "approach", sort=False)
        places = -np.arange(len(missed))
        for offset, approach in zip((0.2, -0.2), APPROACHES, strict=True):
            look = {"color": COLOURS[approach], "label": approach}
            bars = panel.barh(places + offset, missed[approach], 0.38, **look)
            panel.bar_label(bars, fmt="%.0f", padding=2, fontsize=8)
        panel.set_yticks(places, [label(name, currency).partition(",")[0] for name in missed.index])
    return figure


def draw_risk(
    chosen: xr.Dataset, samples: xr.Dataset, measures: list[str], labels: list[str]
) -> Chart:
    figure, axes = panels(1, len(measures), 3.2, sharey=True)
    delivered = samples["delivered"].sel(measure=measures)
    for panel, measure in zip(axes, measures, strict=True):
        for approach in APPROACHES:
            at = {"approach": approach, "measure": measure}
            colour = COLOURS[approach]
            panel.ecdf(delivered.sel(at).values, color=colour, label=f"{approach}: delivered")
            promised = float(chosen["promised"].sel(at))
            panel.axvline(promised, color=colour, label=f"{approach}: promised", **_PROMISE)
        panel.set(xlabel=label(measure, chosen.attrs["currency"]))
    axes[0].set(ylabel="Share of years at or below")
    return finish(
        figure,
        "What could a year bring that neither search saw?",
        f"The two recommended designs on {samples.sizes['sample']:,} years pieced together from "
        "the seasons of the observed ones.",
        delivered.to_series().unstack("measure").reset_index(),
        labels,
    )
