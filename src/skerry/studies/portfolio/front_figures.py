"""Figures of the fronts (Giorcelli et al. 2026, figures 8, 10 and 11), and of their convergence."""

from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.ticker import MaxNLocator, NullLocator

from skerry.palette import COLOURS, GREY, INK, RED, technology_colours
from skerry.plotting import Chart, finish, panels, round_ticks, unit_for
from skerry.studies.portfolio.capacities import spoken
from skerry.studies.portfolio.goals import APPROACHES
from skerry.studies.portfolio.measures import label

MARKERS = {"nominal": "^", "robust": "o"}
_RING = {"facecolor": "none", "edgecolor": INK, "lw": 1.4, "s": 110, "zorder": 5}
_MOST_PANELS = 9


class Fronts:
    """`shown` are the measures on the axes: two or more."""

    def __init__(self, replay: xr.Dataset, shown: list[str], co2_cap_kt: float | None) -> None:
        self._shown, self._families = shown, replay["family"]
        self._labels = replay.attrs["data_labels"].splitlines()
        self._axes = {
            str(name): label(name, replay.attrs["currency"]) for name in replay["measure"].values
        }
        self._columns = replay["column"].to_numpy().tolist()
        marks = [
            replay[name].to_pandas().rename(name) for name in ("approach", "chosen", "secondary")
        ]
        promised = replay["promised"].to_pandas()[list(dict.fromkeys([*shown, "co2_kt"]))]
        table = pd.concat([*marks, replay["capacity"].to_pandas(), promised], axis=1)
        self._designs = table[table["approach"].isin(APPROACHES)].reset_index()
        robust = self._designs[self._designs["approach"] == "robust"]
        self._cap = co2_cap_kt and max(co2_cap_kt, robust["co2_kt"].min())
        self._capped = robust[robust["co2_kt"] <= (self._cap or np.inf)]
        self._under = f" under {self._cap:.4g} kt" if self._cap else ""
        self._plane = [name for name in [*shown, "co2_kt"] if name != "co2_kt"][:2]
        self._plane += ["co2_kt"] * (len(self._plane) < 2)

    def front(self) -> Chart:
        pairs: list[tuple[str, ...]] = list(combinations(self._shown, 2))
        rows, columns = {1: (1, 1), 3: (2, 2), 6: (2, 3)}[len(pairs)]
        figure, axes = panels(rows, columns, 1 + 2.8 * rows)
        if len(pairs) == 3:
            axes[0].remove()
            axes[0] = figure.add_subplot(2, 2, 1, projection="3d")
            axes[0].set_box_aspect(None, zoom=0.85)
            for axis in (axes[0].xaxis, axes[0].yaxis, axes[0].zaxis):
                axis.set_major_locator(round_ticks(4))
            axes[0].tick_params(pad=0)
            pairs.insert(0, tuple(self._shown))
        for panel, names in zip(axes, pairs, strict=True):
            for approach, designs in self._designs.groupby("approach"):
                look = {"color": COLOURS[str(approach)], "marker": MARKERS[str(approach)]}
                points = designs[list(names)].to_numpy().T
                panel.scatter(*points, s=9, alpha=0.6, lw=0, label=approach, **look)
            if len(names) == 2:
                picked = self._designs[self._designs["chosen"]]
                panel.scatter(picked[names[0]], picked[names[1]], label="recommended", **_RING)
            panel.set(
                **{f"{axis}label": self._axes[n] for axis, n in zip("xyz", names, strict=False)}
            )
        return finish(
            figure,
            "How do the objectives trade against each other?",
            "Each point is a design on a Pareto front, at what its search promised: one year's "
            "result for the nominal front, and that over all years for the robust one."
            + " Designs crowd at the CO2 cap, which has a search of its own."
            * bool(self._cap),
            self._designs[["design", "approach", *self._shown, "chosen"]],
            self._labels,
        )

    def trade_off(self) -> Chart:
        designs, (x, y) = self._capped, self._plane
        best = designs[designs["secondary"]].sort_values(x)
        columns = [
            one for one in self._columns if self._designs[one].nunique() > 1
        ] or self._columns
        if len(columns) > _MOST_PANELS:
            columns = list(designs[columns].std().fillna(0).nlargest(_MOST_PANELS).index)
        across = 2 if len(columns) in (2, 4) else 3
        rows = -(-len(columns) // across)
        figure, axes = panels(rows, across, 1.2 + 2.2 * rows, sharex=True, sharey=True)
        for number, (panel, column) in enumerate(zip(axes, columns, strict=False)):
            name, _, unit = column.rpartition("_")
            scale = {"vmin": 0, "vmax": designs[column].max() or 1, "cmap": "viridis"}
            dots = panel.scatter(designs[x], designs[y], c=designs[column], s=14, lw=0, **scale)
            look = {"color": RED, "lw": 1, "marker": "o", "ms": 7, "mew": 0, "zorder": 0.9}
            panel.plot(best[x], best[y], label="secondary\nfront", **look)
            figure.colorbar(dots, ax=panel, pad=0.02)
            panel.set(title=f"{spoken(name)}, {unit.replace('mw', 'MW')}")
            if number >= len(columns) - across:
                panel.set(xlabel=self._axes[x])
                panel.tick_params(labelbottom=True)
            if number % across == 0:
                panel.set(ylabel=self._axes[y])
        for panel in axes[len(columns) :]:
            panel.remove()
        return finish(
            figure,
            f"What is left to trade among the robust designs{self._under}?",
            "Every panel has the same designs, coloured by one capacity. The secondary front "
            "joins those that are unbeaten once CO2 no longer counts.",
            designs.drop(columns=["approach"]),
            self._labels,
        )

    def mix(self) -> Chart:
        designs, order = self._capped, self._shown[0]
        if self._cap:
            designs = designs[designs["secondary"] | designs["chosen"]]
            order = self._plane[0]
        designs = designs.sort_values(order)
        figure, (power, share, storage) = panels(3, 1, 6, sharex=True, height_ratios=[2, 1.5, 1])
        names = self._families["technology"].to_numpy()
        sizes = designs[[f"{name}_mw" for name in names]].to_numpy().T
        total, edges = sizes.sum(axis=0), np.arange(len(designs) + 1) - 0.5
        colours = technology_colours(self._families.values)

        def bars(panel: Any, heights: np.ndarray, **look: Any) -> None:
            if len(heights):
                panel.stackplot(edges, np.c_[heights, heights[:, -1]], step="post", lw=0, **look)

        per_mw, power_unit = unit_for(total.max(), "W")
        bars(power, per_mw * sizes, colors=colours, labels=list(map(spoken, names)))
        bars(share, 100 * sizes / np.where(total > 0, total, 1), colors=colours)
        stores = [column for column in self._columns if column.endswith("_mwh")]
        shades = technology_colours(["store"] * len(stores))
        called = [spoken(column.removesuffix("_mwh")) for column in stores]
        per_mwh, energy_unit = unit_for(designs[stores].sum(axis=1).max(), "Wh")
        bars(storage, per_mwh * designs[stores].to_numpy().T, colors=shades, labels=called)
        (picked,) = np.nonzero(designs["chosen"].to_numpy())
        above = per_mw * (total[picked] + 0.05 * total.max())
        power.scatter(picked, above, marker="v", color=INK, label="recommended")
        ticks = np.unique(np.linspace(0, len(designs) - 1, 9).round().astype(int))
        storage.set_xticks(ticks, [f"{value:,.4g}" for value in designs[order].iloc[ticks]])
        power.set(ylabel=f"Capacity, {power_unit}")
        share.set(ylabel="Share of capacity, %", ylim=(0, 100))
        storage.set(
            ylabel=f"Stores, {energy_unit}", xlabel=f"Designs in order of: {self._axes[order]}"
        )
        return finish(
            figure,
            f"What do the robust designs{self._under} build?",
            f"Each bar is one design of the {'secondary' if self._cap else 'robust'} front.",
            designs[["design", order, *self._columns, "chosen"]],
            self._labels,
        )


def draw_convergence(hypervolume: xr.DataArray, labels: list[str]) -> Chart:
    figure, axes = panels(1, 2, 3.2, sharey=True)
    final = hypervolume.sel(seed="merged").isel(generation=-1, drop=True)
    percent = (100 * hypervolume / final.drop_vars("seed")).rename("percent_of_final")
    for panel, approach in zip(axes, APPROACHES, strict=True):
        for seed, curve in percent.sel(search=approach).to_pandas().iterrows():
            if seed == "merged":
                panel.plot(curve, ".-", color=COLOURS[approach], label=f"{approach}: merged")
            else:
                panel.plot(curve, color=GREY, lw=0.8, label="one seed")
        panel.set(title=approach, xlabel="Generation", xscale="log")
        panel.xaxis.set(major_formatter="{x:g}", minor_locator=NullLocator())
        panel.yaxis.set_major_locator(MaxNLocator(6))
    axes[0].set(ylabel="Hypervolume, % of the final front's")
    return finish(
        figure,
        "Have the searches converged?",
        "They have if the curves end flat and the seeds end together.",
        percent.to_series().reset_index(),
        labels,
    )
