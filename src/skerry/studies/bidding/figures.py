"""The figures of a `bidding` study."""

from typing import Any

import matplotlib.dates as mdates
import numpy as np
import pandas as pd
import xarray as xr

from skerry.palette import BLUE, GREEN, GREY, INK, ORANGE, PURPLE, SKY
from skerry.plotting import Chart, finish, in_currency, panels, styled
from skerry.studies.bidding.promise import Traded
from skerry.studies.bidding.results import forecast_rows, landing_in_focus, revenue_rows
from skerry.studies.bidding.settings import BiddingFocus

_STRATEGIES = {
    "fixed_price": ("Fixed price", GREY),
    "persistence": ("Yesterday's prices", ORANGE),
    "forecast": ("Forecast", BLUE),
    "perfect": ("True prices", GREEN),
}
_DAYS_DRAWN = 5


@styled
def draw_figures(
    runs: list[Traded], focus: int, shown: BiddingFocus, summary: dict[str, Any], currency: str
) -> dict[str, Chart]:
    labels, one = summary["data_labels"], runs[focus]
    landing, dates = landing_in_focus(one, shown.landing), one["run"]["day"].to_numpy()
    first = _liveliest(one["run"]["delivered"].sel(strategy="forecast", landing=landing))
    if shown.first_day:
        first = int(dates.searchsorted(np.datetime64(shown.first_day)))
    days = dates[max(min(first, len(dates) - _DAYS_DRAWN), 0) :][:_DAYS_DRAWN]
    charts = {
        "revenue": revenue(runs, labels),
        "bids": bids(one, landing, days, labels),
        "dispatch": dispatch(one, landing, days, labels),
        "forecast_errors": forecast_errors(one, labels),
    }
    return in_currency(charts, currency)


def _liveliest(delivered: xr.DataArray) -> int:
    """The first of the days in a row, with none left out, on which the delivery moves most."""
    moves, dates = abs(delivered.diff("interval")).sum("interval").values, delivered["day"].values
    count = min(_DAYS_DRAWN, len(dates))
    spans = dates[count - 1 :] - dates[: len(dates) - count + 1]
    return int((np.convolve(moves, np.ones(count), "valid") * (spans == spans.min())).argmax())


def revenue(runs: list[Traded], labels: list[str]) -> Chart:
    table = pd.DataFrame(
        [
            {"design": one["name"], "at": n, **row}
            for n, one in enumerate(runs)
            for row in revenue_rows(one)
        ]
    )
    figure, (total, gain) = panels(1, 2, 1.7 + 0.9 * len(runs), sharey=True)
    for number, (strategy, (name, colour)) in enumerate(_STRATEGIES.items()):
        rows = table[table["strategy"] == strategy]
        at = rows["at"] - 0.3 + 0.2 * number
        bars = total.barh(at, rows["revenue_million"], 0.18, color=colour, label=name)
        total.bar_label(bars, fmt="{:,.1f}", fontsize=8, label_type="center", color="white")
        if number:
            error = rows["gain_standard_error_percent"]
            gain.barh(
                at, rows["gain_percent"], 0.18, xerr=error, color=colour, error_kw={"lw": 0.8}
            )
    if len(promises := rows.dropna(subset="promised_million")):
        at = promises["at"]
        total.vlines(promises["promised_million"], at - 0.45, at + 0.45, INK, label="Promised")
    total.set_yticks(rows["at"], rows["design"])
    total.set(xlabel="Revenue over the days traded, M ¤", ylim=(len(runs) - 0.45, -0.55))
    gain.set(xlabel="Gain over the fixed price, %")
    gain.axvline(0, color=INK, lw=0.8)
    for panel in (total, gain):
        panel.grid(axis="y", visible=False)
    return finish(
        figure,
        "What does each design earn, and what is a price forecast worth?",
        "All strategies have the same wind and days. Whiskers are one standard error of the gain.",
        table.drop(columns="at"),
        labels,
    )


class _Timeline:
    """Some days' series, drawn as steps and kept as a table. Days not traded stay blank."""

    def __init__(self, days: np.ndarray, steps: int) -> None:
        self._days = pd.date_range(days[0], days[-1])
        step = pd.Timedelta(days=1) / steps
        self._edges = pd.date_range(days[0], periods=len(self._days) * steps + 1, freq=step)
        self.table = pd.DataFrame({"market_time": self._edges[:-1]})

    def draw(self, axes: Any, series: xr.DataArray, column: str, label: str, colour: str) -> None:
        values = series.reindex(day=self._days).to_numpy().ravel()
        self.table[column] = np.repeat(values, len(self.table) // len(values))
        edges = mdates.date2num(self._edges)
        axes.stairs(self.table[column], edges, baseline=None, color=colour, label=label, lw=1.2)
        axes.xaxis.set_major_locator(locator := mdates.AutoDateLocator(minticks=2, maxticks=8))
        axes.xaxis.set_major_formatter(mdates.ConciseDateFormatter(locator))


def bids(one: Traded, landing: str, days: np.ndarray, labels: list[str]) -> Chart:
    """Sharma et al. 2025, figure 34."""
    run, price = one["run"].sel(landing=landing), one["forecasts"]["price"].sel(landing=landing)
    figure, (prices, power, money) = panels(3, 1, 6.4, sharex=True)
    periods = run.sizes["period"]
    line = _Timeline(days, periods)
    line.draw(prices, price.loc["perfect"], "price_per_mwh", "Day-ahead price", INK)
    line.draw(prices, price.loc["forecast"], "forecast_per_mwh", *_STRATEGIES["forecast"])
    hourly = run["sales"].coarsen(interval=run.sizes["interval"] // periods).sum() * periods / 24
    for strategy in ("fixed_price", "forecast"):
        style = _STRATEGIES[strategy]
        line.draw(power, run["day_ahead_bid"].loc[strategy], f"{strategy}_bid_mw", *style)
        line.draw(money, hourly.loc[strategy] / 1000, f"{strategy}_thousand_per_hour", *style)
    prices.set_ylabel("Price, ¤/MWh")
    power.set_ylabel("Day-ahead bid, MW")
    money.set(ylabel="Revenue, k ¤ an hour", xlabel="The market's time")
    return finish(
        figure,
        f"How does a price forecast change the bids of {one['name']} at {landing}?",
        "Revenue is day-ahead and real-time together, at this landing point alone.",
        line.table,
        labels,
    )


def dispatch(one: Traded, landing: str, days: np.ndarray, labels: list[str]) -> Chart:
    run = one["run"].sel(landing=landing, strategy="forecast")
    has_battery = float(one["design"]["battery_mw"].loc[landing]) > 0
    figure, axes = panels(1 + has_battery, 1, 3.2 + 1.8 * has_battery, sharex=True)
    line = _Timeline(days, run.sizes["interval"])
    line.draw(axes[0], run["day_ahead_bid"], "day_ahead_bid_mw", "Day-ahead bid", INK)
    line.draw(axes[0], run["real_time_bid"], "real_time_bid_mw", "Real-time bid", ORANGE)
    line.draw(axes[0], run["delivered"], "delivered_mw", "Delivered", SKY)
    axes[0].set_ylabel("Power, MW")
    if has_battery:
        line.draw(axes[1], run["stored"], "stored_mwh", "Battery", PURPLE)
        axes[1].set_ylabel("Stored, MWh")
    axes[-1].set_xlabel("The market's time")
    return finish(
        figure,
        f"How closely does {one['name']} keep to its bids at {landing}?",
        "With the price forecast. A real-time bid expects the wind of the interval before.",
        line.table,
        labels,
    )


def forecast_errors(one: Traded, labels: list[str]) -> Chart:
    table = pd.DataFrame(forecast_rows(one))
    figure, (axes,) = panels(1, 1, 1.7 + 0.45 * len(table))
    for shift, strategy in ((-0.2, "persistence"), (0.2, "forecast")):
        name, colour = _STRATEGIES[strategy]
        errors = table[f"{strategy}_mae_per_mwh"]
        bars = axes.barh(table.index + shift, errors, 0.36, color=colour, label=name)
        axes.bar_label(bars, fmt="%.2f", fontsize=8, padding=2)
    axes.set_yticks(table.index, table["landing"])
    axes.set(xlabel="Mean absolute error of the day-ahead price, ¤/MWh")
    axes.invert_yaxis()
    axes.grid(axis="y", visible=False)
    return finish(
        figure,
        "Is the forecast better than yesterday's prices?",
        "Each day's forecast is fitted on earlier days only.",
        table,
        labels,
    )
