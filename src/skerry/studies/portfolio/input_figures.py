"""Figures of what the study is given (Giorcelli et al. 2026, figures 2 and 4 to 7)."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from matplotlib.dates import DateFormatter, MonthLocator
from matplotlib.ticker import MaxNLocator

from skerry.components.renewables import WavePower
from skerry.devices.wave import wave_power_flux_kw_m
from skerry.palette import COLOURS, GREEN, INK, technology_colours
from skerry.plotting import Chart, finish, panels, styled, unit_for
from skerry.series.axis import DAY, resample, times_of
from skerry.series.variables import pick
from skerry.series.years import whole_years, year_of
from skerry.settings import InputName
from skerry.studies.portfolio.capacities import spoken

_MOST_TECHNOLOGIES = 7
# Of a JONSWAP spectrum. They serve this figure alone, and no power matrix.
_ENERGY_PERIOD_OVER = {
    "energy_period": 1,
    "peak_period": 0.9,
    "zero_crossing_period": 1.18,
}


@styled
def draw_inputs(
    profiles: xr.Dataset,
    nominal_year: int | None,
    converters: dict[str, WavePower],
    inputs: dict[str, xr.Dataset],
    summary: dict[str, Any] | None = None,
) -> Chart | dict[str, Chart]:
    """A job of its own, since no cost or search changes these. Without waves it has one figure.

    `summary` only ties the job to one point of a sweep.
    """
    labels, years = profiles.attrs["data_labels"].splitlines(), profiles["weather_year"].to_numpy()
    year = nominal_year if nominal_year and nominal_year in years else years.max()
    chart = draw_profiles(profiles, int(year), labels)
    if not converters:
        return chart
    return {
        "profiles": chart,
        "converters": draw_converters(converters, inputs, labels),
        "waves": draw_waves(converters, inputs, profiles, labels),
    }


def _by_month(panel: Any, every: int = 1) -> None:
    panel.xaxis.set_major_locator(MonthLocator(interval=every))
    panel.xaxis.set_major_formatter(DateFormatter("%b"))
    panel.margins(x=0)


def draw_profiles(profiles: xr.Dataset, year: int, labels: list[str]) -> Chart:
    one = profiles.isel(time=profiles["weather_year"].to_numpy() == year)
    factors = one["capacity_factor"].to_pandas().iloc[:, :_MOST_TECHNOLOGIES]
    demand = one["demand_mw"].sum("load").to_series().rename("demand_mw")
    table = pd.concat([demand, factors.add_suffix("_per_mw")], axis=1)
    rows = table.shape[1]
    figure, axes = panels(rows, 1, 1.4 + 0.95 * rows, sharex=True)
    colours = [COLOURS["demand"], *technology_colours(one["family"].values)]
    for panel, name, column, colour in zip(
        axes, ["demand", *factors], table, colours, strict=False
    ):
        scale, unit = unit_for(demand.max(), "W") if column == "demand_mw" else (1, "MW per MW")
        values = scale * table[column]
        panel.plot(values, color=colour, lw=0.3, alpha=0.4, rasterized=True)
        panel.plot(values.resample("D").mean(), color=colour, lw=1.1, label=spoken(name))
        panel.set(ylabel=unit)
        panel.set_ylim(bottom=0)
    _by_month(axes[-1])
    return finish(
        figure,
        f"What does the island need, and what does each MW give, in weather year {year}?",
        "The value of each step, with their daily means. Demand is without electric vehicles.",
        table.resample("h").mean().round(6).reset_index(),
        labels,
    )


def draw_converters(
    converters: dict[str, WavePower], inputs: dict[str, xr.Dataset], labels: list[str]
) -> Chart:
    across = min(len(converters), 3)
    rows = -(-len(converters) // across)
    figure, axes = panels(rows, across, 0.8 + 2.8 * rows)
    cells = []
    for panel, (name, converter) in zip(axes, converters.items(), strict=False):
        assert converter.matrix is not None
        power_kw = 1000 * inputs[converter.matrix.input]["power"]
        height, period = (power_kw[axis] for axis in power_kw.dims)
        mesh = panel.pcolormesh(period, height, power_kw.where(power_kw > 0), vmin=0)
        figure.colorbar(mesh, ax=panel, label="Power, kW")
        across_label = f"{spoken(period.name).capitalize()}, s"
        panel.set(title=spoken(name), xlabel=across_label, ylabel="Significant wave height, m")
        series = power_kw.to_series().rename_axis(["wave_height_m", "period_s"])
        cells.append(series.reset_index(name="power_kw").assign(technology=name))
    for panel in axes[len(converters) :]:
        panel.remove()
    return finish(
        figure,
        "What does each wave converter give in each sea state?",
        "The power matrices. A converter gives nothing in the blank cells.",
        pd.concat(cells),
        labels,
    )


def draw_waves(
    converters: dict[str, WavePower],
    inputs: dict[str, xr.Dataset],
    profiles: xr.Dataset,
    labels: list[str],
) -> Chart:
    """Of the first converter's site."""
    converter = next(iter(converters.values()))
    assert converter.waves is not None
    assert converter.matrix is not None
    site = InputName(converter.waves.input)
    kind = inputs[converter.matrix.input]["power"].dims[1]
    held = [variable.attrs.get("quantity") for variable in inputs[site].data_vars.values()]
    basis: Any = "energy_period" if held.count("energy_period") == 1 else kind
    height = pick(inputs, converter.waves, "wave_height")
    flux = wave_power_flux_kw_m(height, _ENERGY_PERIOD_OVER[basis] * pick(inputs, site, basis))
    series = {
        "Wave power, kW/m": flux,
        "Significant wave height, m": height,
        f"{spoken(kind).capitalize()}, s": pick(inputs, site, kind),  # type: ignore[arg-type]
    }
    days = pd.DataFrame({name: resample(one, DAY).to_series() for name, one in series.items()})
    first = times_of(profiles)[0]
    years = year_of(pd.DatetimeIndex(days.index), first.month)
    starts = pd.to_datetime({"year": years, "month": first.month, "day": 1}).to_numpy()
    days = days.assign(weather_year=years, day=(days.index - starts).days)
    if whole := whole_years(resample(flux, DAY), first.month):
        days = days[np.isin(years, whole)]

    figure, (yearly, *seasons) = panels(2, 2, 5.4)
    means = days.groupby("weather_year")["Wave power, kW/m"].mean()
    yearly.plot(means, "o-", color=GREEN, ms=4, lw=1)
    yearly.set(xlabel="Weather year", ylabel="Mean wave power, kW/m")
    yearly.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
    for panel, name in zip(seasons, series, strict=True):
        by_year = days[days["day"] < 365].pivot_table(name, "day", "weather_year")
        dates = first + by_year.index * DAY
        panel.plot(dates, by_year, color=GREEN, lw=0.4, alpha=0.35)[0].set_label("each year")
        panel.plot(dates, by_year.mean(axis=1), color=INK, lw=1.2, label="their mean")
        panel.set(ylabel=name)
        _by_month(panel, 2)
    caption = f"Input {site}, as yearly and daily means."
    if basis != "energy_period":
        caption += (
            f" The energy period is taken as {_ENERGY_PERIOD_OVER[basis]} of the {spoken(basis)}."
        )
    title = "How much do the waves vary between years, and within them?"
    return finish(figure, title, caption, days.drop(columns="day").reset_index(), labels)
