"""Figures of the wind, the prices and the cable through time."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

from skerry.palette import BLUE, GREEN, GREY, INK, RED, SKY
from skerry.plotting import Chart, finish, panels
from skerry.series.axis import DAY, step_of
from skerry.studies.overplanting.rate_figures import LIMIT_COLOURS


def _dated(panel: Any) -> None:
    locator = AutoDateLocator(minticks=3, maxticks=8)
    panel.xaxis.set(major_locator=locator, major_formatter=ConciseDateFormatter(locator))
    panel.set_xlabel("Time, UTC")
    panel.margins(x=0)


def _highest_days(values: np.ndarray, days: int, step: pd.Timedelta) -> slice:
    """The stretch of that length in which the values are highest on average."""
    count = min(days * (DAY // step), len(values))
    sums = np.concatenate([[0], values.cumsum()])
    first = int((sums[count:] - sums[:-count]).argmax())
    return slice(first, first + count)


def temperature(
    series: xr.Dataset, operation: xr.Dataset, best: pd.DataFrame, labels: list[str]
) -> Chart:
    """At the first rate from the best one up that the dynamic limit curtails."""
    dynamic = operation["temperature"].sel(limit="dynamic").max("section")
    chosen = best.query("limit == 'dynamic' and strategy == 'trader'")["rate"].item()
    rates, limit_c = operation["rate"].to_numpy(), operation.attrs["limit_c"]
    binding = rates[(rates >= chosen) & (dynamic.max("time").to_numpy() > limit_c - 0.5)]
    rate = min(binding, default=rates[-1])
    weeks = _highest_days(dynamic.sel(rate=rate).to_numpy(), 28, step_of(series))
    run = operation.sel(rate=rate).isel(time=weeks)
    available_mw = rate * operation.attrs["rated_mw"] * series["available"][weeks]
    table = pd.DataFrame({"time": run["time"], "available_mw": available_mw})

    figure, (power, heat) = panels(2, 1, 5, sharex=True)
    power.fill_between(table["time"], available_mw, color="#DDDDDD", lw=0, label="available")
    for limit, colour in LIMIT_COLOURS.items():
        own = run.sel(limit=limit)
        table[f"{limit}_mw"] = own["delivered"]
        power.plot(table["time"], own["delivered"], color=colour, lw=0.9, label=f"{limit} limit")
        for section in run["section"].to_numpy():
            table[f"{limit}_{section}_c"] = own["temperature"].sel(section=section)
        heat.plot(table["time"], own["temperature"].max("section"), color=colour, lw=1.1)
    if run.sizes["section"] > 1:
        coolest = run["temperature"].sel(limit="dynamic").min("section")
        style = {"color": LIMIT_COLOURS["dynamic"], "lw": 0.9, "ls": ":"}
        heat.plot(table["time"], coolest, label="dynamic limit,\ncoolest section", **style)
    heat.axhline(limit_c, color=INK, lw=0.8, ls="--", label=f"{limit_c:g} °C")
    power.set(ylabel="Power, MW")
    heat.set(ylabel="Conductor, °C")
    _dated(heat)
    return finish(
        figure,
        f"How hot does the cable get at a rate of {rate:g}?",
        "The hottest section through the four hottest weeks under the dynamic limit.",
        table,
        labels,
    )


def forecast(series: xr.Dataset, labels: list[str]) -> Chart:
    quantiles, available = series["forecast"].clip(0, 1), series["available"]
    percents, week = quantiles["percentile"].to_numpy(), slice(7 * (DAY // step_of(series)))
    table = pd.DataFrame({"time": series["time"], "measured": available}).assign(
        **{f"p{percent:g}": quantiles.sel(percentile=percent) for percent in percents}
    )[week]
    low, high = table.columns[[2, -1]]
    figure, (panel, calibration) = panels(1, 2, width_ratios=(2.6, 1))
    band = f"{low.upper()} to {high.upper()}"
    panel.fill_between(
        table["time"], table[low], table[high], color=SKY, alpha=0.4, lw=0, label=band
    )
    panel.plot(table["time"], table["p50"], color=BLUE, lw=1, label="P50")
    panel.plot(table["time"], table["measured"], color=INK, lw=1, label="measured")
    panel.set(ylabel="Power over capacity", title="The first week")
    _dated(panel)
    calibration.plot([0, 100], [0, 100], color=GREY, lw=0.8)
    calibration.plot(percents, 100 * (available < series["forecast"]).mean("time"), "o", color=BLUE)
    calibration.set(xlabel="Percentile", ylabel="Time below it, %", title="The whole record")
    return finish(
        figure,
        "How well is the farm's power forecast?",
        "On the right, the quantiles of a calibrated forecast lie on the diagonal.",
        table,
        labels,
    )


def prices(series: xr.Dataset, labels: list[str]) -> Chart:
    year = series.attrs["base_price_year"]
    own = series.sel(price_year=year).isel(price_time=slice(-series.sizes["time"], None))
    colours = {"surplus": GREEN, "shortfall": RED, "day_ahead": INK}
    table = pd.DataFrame({f"{name}_per_mwh": own[f"{name}_price"] for name in colours})
    surplus, shortfall, day_ahead = (table[column] for column in table)
    above = day_ahead > np.maximum(surplus, shortfall)
    below = day_ahead < np.minimum(surplus, shortfall)
    table.insert(0, "hour", np.arange(len(table)) * step_of(series).total_seconds() / 3600)
    table = table[: 3 * (DAY // step_of(series))]

    figure, (panel, shares) = panels(1, 2, width_ratios=(2.6, 1))
    for name, colour in colours.items():
        style = {"color": colour, "lw": 1.5 if colour == INK else 0.9, "where": "post"}
        panel.step(table["hour"], table[f"{name}_per_mwh"], label=name.replace("_", "-"), **style)
    panel.set(xlabel="Hours from the start", ylabel="Price, ¤/MWh", title="The first three days")
    panel.set_xticks(range(0, 73, 12))
    percents = [100 * one.mean() for one in (below, ~below & ~above, above)]
    shares.bar_label(shares.bar(["below", "between", "above"], percents, color=GREY), fmt="%.0f")
    shares.set(ylabel="Time, %", title="The whole record", xlabel="The day-ahead price is")
    shares.grid(axis="x", visible=False)
    return finish(
        figure,
        f"Where does the day-ahead price of {year} lie against the imbalance prices?",
        "Below both, a trader who knew would bid nothing. Above both, the whole capacity. Between "
        "them, what the farm will deliver.",
        table,
        labels,
    )
