"""Figures of the risk, of the year and of the hydrogen line."""

import numpy as np
import pandas as pd

from skerry.palette import BLUE, COLOURS, GREY, INK, ORANGE, RED
from skerry.plotting import Chart, finish, panels
from skerry.studies.hub.drawing import colours_of, on_days

_CASES = {
    "wind": "Wind errors",
    "price": "Price errors",
    "combined": "Both",
    "correlated": "Both, correlated",
    "committed": "Both, committed first",
    "correlated_committed": "Correlated, committed first",
}


def risk(
    table: pd.DataFrame, samples: pd.DataFrame, planned: float, day: str, labels: list[str]
) -> Chart:
    figure, (axes,) = panels(height=3.8)
    rows = np.arange(len(table))
    for row, case in enumerate(table["case"]):
        net = samples["net_million"][samples["case"] == case].to_numpy()[:2000]
        height = row + 0.6 * (np.arange(len(net)) * 0.618 % 1 - 0.5)
        style = {"alpha": min(0.25 + 20 / len(net), 1), "linewidths": 0, "rasterized": True}
        axes.scatter(net, height, 9, COLOURS["delivered"], label="Samples", **style)
    axes.axvline(planned, color=COLOURS["promised"], linestyle="--", linewidth=1, label="The plan")
    axes.plot(table["mean_million"], rows, "|", color=INK, markersize=18, mew=2, label="Mean")
    axes.plot(
        table["cvar5_million"], rows, "D", color=RED, markersize=5, label="Mean of the worst 5 %"
    )
    axes.set_yticks(rows, table["case"].map(_CASES))
    axes.set(xlabel="Net revenue of the day (M ¤)", ylim=(len(table) - 0.4, -0.6))
    caption = (
        "Unless exports are committed first, each sample is dispatched with its errors known, "
        "so that noisy prices raise the mean."
    )
    return finish(figure, f"How much revenue is at risk {on_days([day])}?", caption, table, labels)


def year(
    days: pd.DataFrame, estimate: pd.DataFrame, chosen: pd.DataFrame, labels: list[str]
) -> Chart:
    figure, (daily, totals) = panels(1, 2, 3.8, width_ratios=(3, 1))
    dates = pd.to_datetime(days["day"])
    daily.vlines(dates, 0, days["revenue_million"], color=GREY, linewidth=1, label="Each day")
    if len(short := days[days["shortfall_kg"] > 0]):
        style = {"color": INK, "markersize": 4, "label": "Quota missed"}
        daily.plot(dates[short.index], short["revenue_million"], "x", **style)
    for row, colour in zip(chosen.itertuples(), colours_of(chosen["day"]).values(), strict=True):
        daily.plot(pd.Timestamp(row.date), row.revenue_million, "o", color=colour, label=row.day)
    daily.set_ylabel("Revenue (M ¤ a day)")
    daily.tick_params("x", labelrotation=30)
    revenue = estimate.set_index("quantity").loc["revenue_million"]
    bars = revenue.drop("error_percent").dropna().astype(float)
    names = ["Day by\nday", "Seasonal\ndays"][: len(bars)]
    totals.bar_label(
        totals.bar(names, bars, color=[COLOURS["delivered"], COLOURS["promised"]]), fmt="{:,.0f}"
    )
    totals.set_ylabel("Revenue (M ¤ a year)")
    caption = "A season's day has its median wind, but whatever prices that date happened to have."
    return finish(figure, "Do a few days stand for the year?", caption, days, labels)


def hydrogen(points: pd.DataFrame, fitted_to: str, labels: list[str]) -> Chart:
    figure, (made, error) = panels(1, 2, 3.4)
    power, measured = points["power_mw"], points["hydrogen_kg_h"]
    made.plot(power, measured, ".", color=GREY, markersize=4, label=fitted_to.capitalize())
    for model, colour, name in (
        ("linear", BLUE, "Line"),
        ("constant", ORANGE, "Constant efficiency"),
    ):
        fitted = points[f"{model}_kg_h"]
        made.plot(power, fitted, color=colour, linewidth=1.2, label=name)
        error.plot(
            power,
            100 * abs(fitted / measured.where(measured > 0) - 1),
            ".",
            color=colour,
            markersize=4,
        )
    made.set(xlabel="Electrolyser power (MW)", ylabel="Hydrogen (kg/h)")
    error.set(xlabel="Electrolyser power (MW)", ylabel="Error (%)")
    title = "Does a line describe the electrolyser better than one efficiency?"
    return finish(
        figure, title, f"Both have the least absolute error to {fitted_to}.", points, labels
    )
