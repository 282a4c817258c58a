"""The figures of a `portfolio` study."""

from itertools import combinations

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.ticker import MaxNLocator

from skerry.plotting import COLOURS, Chart, finish, panels, styled, technology_colours
from skerry.studies.portfolio.measures import OBJECTIVES
from skerry.studies.portfolio.settings import APPROACHES, BATTERY

_AXES = {
    "co2_kt": "CO2, kt a year",
    "mismatch_mw": "Mismatch, MW",
    "battery_use_percent": "Battery use, %",
}
_MARKERS = {"nominal": "^", "robust": "o"}


@styled
def draw_figures(replay: xr.Dataset, front: pd.DataFrame, samples: xr.Dataset) -> dict[str, Chart]:
    labels = replay.attrs["data_labels"].splitlines()
    chosen = replay.isel(design=replay["chosen"].to_numpy()).swap_dims(design="approach")
    front = front.assign(chosen=front["design"].isin(chosen["design"].values))
    return {
        "front": _front(front, labels),
        "mix": _mix(front[front["approach"] == "robust"], replay["family"], labels),
        "years": _years(chosen, labels),
        "risk": _risk(chosen, samples, labels),
    }


def _front(front: pd.DataFrame, labels: list[str]) -> Chart:
    figure, axes = panels(1, 3)
    for panel, (x, y) in zip(axes, combinations(OBJECTIVES, 2), strict=True):
        for approach, designs in front.groupby("approach"):
            look = {"color": COLOURS[str(approach)], "marker": _MARKERS[str(approach)]}
            panel.scatter(designs[x], designs[y], s=12, alpha=0.7, lw=0, label=approach, **look)
        picked = front[front["chosen"]]
        ring = {"facecolor": "none", "edgecolor": COLOURS["promised"], "lw": 1.3}
        panel.scatter(picked[x], picked[y], s=90, label="chosen", **ring)
        panel.set(xlabel=_AXES[x], ylabel=_AXES[y])
    return finish(
        figure,
        "How do CO2, mismatch and battery use trade against each other?",
        "Each point is a design on a Pareto front, at what its search promised: one year's "
        "result for the nominal front, and the worst of all years for the robust one. Low CO2, "
        "low mismatch and high battery use are better.",
        front[["design", "approach", *OBJECTIVES, "chosen"]],
        labels,
    )


def _mix(front: pd.DataFrame, families: xr.DataArray, labels: list[str]) -> Chart:
    front = front.sort_values("co2_kt")
    figure, (power, storage) = panels(2, 1, 4.6, sharex=True, height_ratios=[2.4, 1])
    names, places = families["technology"].values, np.arange(len(front))
    below = np.zeros(len(front))
    for name, colour in zip(names, technology_colours(families.values), strict=True):
        sizes = front[f"{name}_mw"].to_numpy()
        power.bar(places, sizes, 1, below, color=colour, label=str(name).replace("_", " ").strip())
        below = below + sizes
    storage.bar(places, front[BATTERY], 1, color=COLOURS["battery"], label="battery")
    picked = front["chosen"].to_numpy()
    power.scatter(
        places[picked],
        below[picked] + 0.04 * below.max(),
        marker="v",
        color=COLOURS["promised"],
        label="chosen",
    )
    ticks = np.unique(np.linspace(0, len(front) - 1, 9).round().astype(int))
    storage.set_xticks(ticks, [f"{co2:.1f}" for co2 in front["co2_kt"].iloc[ticks]])
    power.set(ylabel="Capacity, MW")
    storage.set(ylabel="Battery, MWh", xlabel="Designs in order of worst-year CO2, kt a year")
    return finish(
        figure,
        "What do the robust designs build?",
        "Each bar is one design of the robust front, with the cleanest on the left.",
        front[["design", "co2_kt", *(f"{name}_mw" for name in names), BATTERY, "chosen"]],
        labels,
    )


def _years(chosen: xr.Dataset, labels: list[str]) -> Chart:
    figure, axes = panels(3, 1, 5.4, sharex=True)
    for panel, measure in zip(axes, OBJECTIVES, strict=True):
        for approach in APPROACHES:
            design, colour = chosen.sel(approach=approach, measure=measure), COLOURS[approach]
            look = {"color": colour, "marker": _MARKERS[approach], "ms": 4, "lw": 1}
            panel.plot(
                design["weather_year"], design["delivered"], label=f"{approach}: delivered", **look
            )
            panel.axhline(
                float(design["promised"]),
                color=colour,
                ls="--",
                lw=1,
                label=f"{approach}: promised",
            )
        panel.set(ylabel=_AXES[measure])
    axes[-1].set(xlabel="Weather year")
    axes[-1].xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    data = chosen[["promised", "delivered"]].sel(measure=list(OBJECTIVES)).reset_coords(drop=True)
    return finish(
        figure,
        "Does each chosen design keep its promise in every year?",
        f"The nominal design saw only {chosen.attrs['nominal_year']}. The robust one saw every "
        "year, so it keeps its promise here by construction.",
        data.to_dataframe().reset_index(),
        labels,
    )


def _risk(chosen: xr.Dataset, samples: xr.Dataset, labels: list[str]) -> Chart:
    figure, axes = panels(1, 3, 3.2, sharey=True)
    delivered = samples["delivered"].sel(measure=list(OBJECTIVES))
    for panel, measure in zip(axes, OBJECTIVES, strict=True):
        for approach in APPROACHES:
            at, colour = {"approach": approach, "measure": measure}, COLOURS[approach]
            panel.ecdf(delivered.sel(at).values, color=colour, label=f"{approach}: delivered")
            panel.axvline(
                float(chosen["promised"].sel(at)),
                color=colour,
                ls="--",
                lw=1,
                label=f"{approach}: promised",
            )
        panel.set(xlabel=_AXES[measure])
    axes[0].set(ylabel="Share of years at or below")
    return finish(
        figure,
        "What could a year bring that neither search saw?",
        f"The two chosen designs on {samples.sizes['sample']:,} years pieced together from the "
        "seasons of the observed ones.",
        delivered.to_series().unstack("measure").reset_index(),
        labels,
    )
