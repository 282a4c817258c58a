"""Figures of how a design's sets and stores are used, and of its frequency after a trip."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.dates import DateFormatter, MonthLocator
from matplotlib.ticker import MaxNLocator

from skerry.palette import BLUE, INK, RED, technology_colours
from skerry.plotting import Chart, finish, panels, styled
from skerry.studies.portfolio.capacities import spoken
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.operation import as_run, hourly_results
from skerry.studies.portfolio.system_settings import IslandSystem

_MOST_PANELS = 6
_LOAD_EDGES = np.linspace(0, 100, 21)


@styled
def draw_use(profiles: xr.Dataset, system: IslandSystem, replay: xr.Dataset | None = None) -> Chart:
    island, design = as_run(Island(profiles, system), replay)
    steps = hourly_results(island, profiles, design)
    sizes = island.sizes(design)
    kinds = [name for name in system.generators if sizes.sets[name].number][:_MOST_PANELS]
    stores = [name for name, one in sizes.stores.items() if one.capacity_mwh][:_MOST_PANELS]
    rows = max(len(kinds) + len(stores), 1)
    figure, axes = panels(rows, 2, 0.9 + 1.9 * rows)
    pairs = iter(np.reshape(axes, (rows, 2)))
    tables = [pd.DataFrame(columns=["part", "shows", "at", "value"])]
    hours = island.year_hours / steps.sizes["time"]
    for name, colour in zip(kinds, technology_colours(["set"] * len(kinds)), strict=True):
        running, output = (
            steps[f"generator_{one}"].sel(generator=name).values for one in ("running", "mw")
        )
        count, rating_mw = sizes.sets[name]
        loads = 100 * output[running > 0] / (running[running > 0] * rating_mw)
        counted = hours * np.bincount(running.astype(int), minlength=int(count) + 1)
        weights = hours * running[running > 0]
        loaded, _ = np.histogram(loads.round(6).clip(max=100), _LOAD_EDGES, weights=weights)
        _draw_sets(next(pairs), spoken(name), colour, counted, loaded)
        tables.append(_rows(name, "hours by sets running", np.arange(len(counted)), counted))
        tables.append(_rows(name, "running hours by load", _LOAD_EDGES[:-1], loaded))
    colours = dict(
        zip(sizes.stores, technology_colours(["store"] * len(sizes.stores)), strict=True)
    )
    for name in stores:
        stored = steps["store_mwh"].sel(store=name) if system.stores else steps["stored_mwh"]
        percent = 100 * stored.to_series() / sizes.stores[name].capacity_mwh
        daily = _draw_store(next(pairs), spoken(name), colours[name], percent)
        tables.append(_rows(name, "mean state of charge by day", daily.index, daily))
    return finish(
        figure,
        "How hard do the sets and the stores work?",
        "Over all weather years. A store's band spans its range on each date.",
        pd.concat(tables),
        profiles.attrs["data_labels"].splitlines(),
    )


def _rows(part: str, shows: str, places: Any, values: Any) -> pd.DataFrame:
    return pd.DataFrame({"part": part, "shows": shows, "at": places, "value": np.asarray(values)})


def _draw_sets(pair: Any, name: str, colour: str, counted: np.ndarray, loaded: np.ndarray) -> None:
    number, load = pair
    number.bar(np.arange(len(counted)), counted, color=colour)
    number.set(title=name, xlabel="Sets running", ylabel="Hours a year")
    number.xaxis.set_major_locator(MaxNLocator(integer=True))
    load.stairs(loaded, _LOAD_EDGES, fill=True, color=colour)
    load.set(title=name, xlabel="Load of a running set, %", ylabel="Running hours a year")


def _draw_store(pair: Any, name: str, colour: str, percent: pd.Series) -> pd.Series:
    seasons, duration = pair
    daily = percent.groupby(percent.index.day_of_year).agg(["min", "mean", "max"])
    dates = pd.Timestamp(2000, 1, 1) + pd.to_timedelta(daily.index - 1, "D")
    seasons.fill_between(dates, daily["min"], daily["max"], color=colour, alpha=0.3, lw=0)
    seasons.plot(dates, daily["mean"], color=colour, lw=1)
    seasons.xaxis.set(major_locator=MonthLocator(interval=2), major_formatter=DateFormatter("%b"))
    shares = np.linspace(0, 100, 201)
    duration.plot(shares, np.percentile(percent, 100 - shares), color=colour)
    duration.set(xlabel="Share of the time at or above it, %")
    for panel in pair:
        panel.set(title=name, ylabel="State of charge, %", ylim=(-2, 102))
        panel.margins(x=0)
    return daily["mean"]


@styled
def draw_frequency(trips: xr.Dataset) -> Chart:
    limits, shares = trips.attrs, np.linspace(0, 1, 501)
    table = pd.DataFrame({"hours_a_year": limits["year_hours"] * shares})
    table["nadir_hz"] = np.quantile(trips["nadir_hz"], shares, method="nearest")
    rates = np.quantile(trips["rocof_hz_per_s"], 1 - shares, method="nearest")
    table["rocof_hz_per_s"] = np.where(np.isinf(rates), np.nan, rates)
    figure, (nadir, rate) = panels(1, 2, 3.4)
    for panel, column, limit, words in (
        (nadir, "nadir_hz", "limit_hz", "Nadir, Hz"),
        (rate, "rocof_hz_per_s", "limit_hz_per_s", "Rate of change, Hz/s"),
    ):
        panel.plot(
            table["hours_a_year"], table[column], color=BLUE, label="worst trip\nof each hour"
        )
        panel.axhline(limits[limit], color=RED, ls="--", lw=1, label="limit")
        panel.set(
            xlabel="Hours a year that are worse", ylabel=words, xlim=(0, limits["year_hours"])
        )
    if table["nadir_hz"].min() <= limits["collapse_hz"] + 1e-9:
        nadir.axhline(limits["collapse_hz"], color=INK, ls=":", lw=1, label="collapse")
    if without := np.isinf(trips["rocof_hz_per_s"]).mean().item() * limits["year_hours"]:
        rate.axvspan(0, without, color=RED, alpha=0.15, lw=0, label="no inertia")
    rate.set_ylim(bottom=0)
    return finish(
        figure,
        "For how many hours would a trip break the frequency's limits?",
        "Every step of every weather year, with the worst first.",
        table,
        limits["data_labels"].splitlines(),
    )
