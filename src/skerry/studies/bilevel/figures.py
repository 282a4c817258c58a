"""The figures of a `bilevel` study."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.ticker import MaxNLocator

from skerry.palette import BLUE, GREEN, GREY, INK, ORANGE, SKY
from skerry.plotting import Chart, finish, panels, styled

_ACROSS = 3
_SMALLEST = 1e-6
"""A logarithmic axis shows anything less as this."""
_COLOURS = {"gap": BLUE, "objective": GREEN, "violation": ORANGE, "penalised": INK}
_WORDS = {
    "gap": "Relative gap",
    "objective": "Objective",
    "violation": "Violation",
    "penalised": "Objective plus penalty",
}


@styled
def draw_figures(results: dict[str, Any]) -> dict[str, Chart]:
    labels = results["summary"]["data_labels"]
    # A name of digits alone comes back from its file as a number.
    tables = {k: one.astype({"problem": str}) for k, one in results.items() if k != "summary"}
    charts = {
        "training": training(tables["training"], labels),
        "test": against_baseline(tables["designs"], labels),
        "speed": speed(tables["speed"], labels),
    }
    return charts | ({"swarm": swarm(tables["swarm"], labels)} if len(tables["swarm"]) else {})


def _grid(count: int, rows_each: int, height: float) -> tuple[Any, list[Any]]:
    """A column of `rows_each` axes for each problem."""
    across = min(count, _ACROSS)
    bands = -(-count // across)
    figure, axes = panels(bands * rows_each, across, 0.8 + height * bands * rows_each)
    columns = np.reshape(axes, (bands, rows_each, across)).swapaxes(1, 2).reshape(-1, rows_each)
    for unused in columns[count:].flat:
        unused.remove()
    return figure, list(columns[:count])


def training(table: pd.DataFrame, labels: list[str]) -> Chart:
    problems = table.groupby("problem", sort=False)
    figure, columns = _grid(len(problems), 2, 1.8)
    for (name, epochs), column in zip(problems, columns, strict=True):
        first = "gap" if epochs["gap"].notna().any() else "objective"
        for axes, key in zip(column, (first, "violation"), strict=True):
            mean, sd = epochs[key], epochs[f"{key}_sd"]
            lowest = mean - sd
            if key != "objective":
                axes.set_yscale("log")
                mean = mean.clip(lower=_SMALLEST)
                lowest = mean
            axes.plot(epochs["epoch"], mean, color=_COLOURS[key])
            axes.fill_between(
                epochs["epoch"], lowest, mean + sd, color=_COLOURS[key], alpha=0.2, lw=0
            )
            axes.set_ylabel(_WORDS[key])
            axes.xaxis.set_major_locator(MaxNLocator(5, integer=True))
        column[0].set_title(name)
        column[1].set_xlabel("Epoch")
    caption = (
        "Means over the validation instances, shaded to one standard deviation (only upwards on a "
        "logarithmic axis). Each problem is in its own units. Epoch 0 is the untrained network."
    )
    return finish(figure, "How quickly does each network learn?", caption, table, labels)


def against_baseline(designs: pd.DataFrame, labels: list[str]) -> Chart:
    table = designs.drop(columns=["variable", "value"]).drop_duplicates()
    problems = table.groupby("problem", sort=False)
    figure, columns = _grid(len(problems), 1, 2.7)
    for (name, answers), (axes,) in zip(problems, columns, strict=True):
        costs = answers.pivot(index="instance", columns="method", values="objective")
        if others := [method for method in costs if method != "learned"]:
            other = "slsqp" if "slsqp" in others else others[0]
            costs = costs[["learned", other]].dropna()
            theirs = costs[other]
            axes.plot(*2 * [[costs.min(axis=None), costs.max(axis=None)]], color=GREY, lw=1)
            axes.scatter(theirs, costs["learned"], 5 if len(costs) > 50 else 25, GREEN, lw=0)
            axes.set(
                xlabel=f"Objective, {other.replace('slsqp', 'SLSQP')}", ylabel="Objective, learned"
            )
        else:
            axes.hist(costs["learned"], 30, color=GREEN)
            axes.set(xlabel="Objective, learned", ylabel="Instances")
        axes.set_title(name)
    caption = (
        "A point for each test instance that both methods solved; on the line they cost the same. "
        "A point below the optimum usually breaks a coupling constraint."
    )
    return finish(figure, "How near its baseline is each learned design?", caption, table, labels)


def speed(table: pd.DataFrame, labels: list[str]) -> Chart:
    figure, (axes,) = panels(height=1.6 + 0.4 * len(table))
    for key, words, colour, marker in (
        ("batched_seconds", "Learned, batched", BLUE, "o"),
        ("one_at_a_time_seconds", "Learned, one at a time", SKY, "D"),
        ("baseline_seconds", "Exact solve or swarm", INK, "s"),
    ):
        seconds = table[key].astype(float)
        axes.plot(seconds, table["problem"], marker, color=colour, label=words)
    axes.set(xscale="log", xlabel="Processor time for an answer (s)", ylim=(len(table) - 0.5, -0.5))
    caption = "On one thread. Learned answers include their correction steps."
    return finish(figure, "How long does an answer take?", caption, table, labels)


def swarm(table: pd.DataFrame, labels: list[str]) -> Chart:
    problems = table.groupby("problem", sort=False)
    figure, columns = _grid(len(problems), 3, 1.6)
    for (name, course), column in zip(problems, columns, strict=True):
        for axes, key in zip(column, ("penalised", "objective", "violation"), strict=True):
            axes.plot(course["iteration"], course[key], color=_COLOURS[key])
            axes.set_ylabel(_WORDS[key])
        column[0].set_title(name)
        column[-1].set_xlabel("Iteration")
    caption = "The best particle so far, as a mean over the instances that the swarm solved."
    return finish(figure, "How quickly does the swarm settle?", caption, table, labels)
