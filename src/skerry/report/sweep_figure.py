"""A sweep's leading results against its settings."""

import textwrap
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from skerry.jobs.spelling import Spelling, spelt
from skerry.palette import BLUE, GREEN, ORANGE, PURPLE, RED, SKY
from skerry.plotting import Chart, finish, panels, styled
from skerry.report.headings import heading

_COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY)
_QUANTITIES, _SETTINGS = 3, 5
_LETTERS_A_LINE = 28
Words = dict[str, str]
"""The quantities that are shown, each with its heading."""


@styled
def draw_sweep(
    summary: dict[str, Any],
    sweep: pd.DataFrame,
    sensitivity: pd.DataFrame,
    swept: list[str],
    sampled: list[str],
    currency: str,
    spelling: Spelling,
) -> dict[str, Chart]:
    """`spelling` leads from the stored names of the quantities back to today's."""
    shown = list(sweep.columns[len(swept) : -2][:_QUANTITIES])
    points, labels = sweep.loc[~sweep["failed"], swept + shown], summary["data_labels"]
    effects = sensitivity[sensitivity["quantity"].isin(shown)]
    words = {name: _in_words(spelt(name, spelling), currency) for name in shown}
    lines = len(points.drop_duplicates(swept[1:])) if swept[1:] else 1
    if sampled or lines > len(_COLOURS):
        strongest = effects.groupby("setting")["share_of_variance"].max().reindex(swept)
        across = list(strongest.fillna(0).nlargest(_SETTINGS).index)
        chart = _clouds(points, across, words, sampled, labels)
    else:
        chart = _lines(points, swept, words, labels)
    return {"sweep": chart, "sensitivity": _shares(effects, swept, words, labels)}


def _along(points: pd.DataFrame, setting: str) -> tuple[pd.DataFrame, str]:
    """The points in the order of a setting, and whether a line may join them."""
    if points[setting].dtype.kind in "iuf":
        return points.sort_values(setting), "o-"
    return points.astype({setting: str}), "o"


def _in_words(quantity: str, currency: str) -> str:
    return textwrap.fill(str(heading(quantity, currency)), _LETTERS_A_LINE)


def _wrapped(name: str) -> str:
    return name.replace(".", ".\n") if len(name) > 24 else name


def _slant_words(panel: Axes, values: pd.Series) -> None:
    if values.dtype.kind not in "iuf":
        for label in panel.get_xticklabels():
            label.set(rotation=35, ha="right", rotation_mode="anchor")


def _lines(points: pd.DataFrame, swept: list[str], shown: Words, labels: list[str]) -> Chart:
    across, others = swept[0], swept[1:]
    lines = list(points.groupby(others, sort=False)) if others else [((), points)]
    figure, axes = panels(1, len(shown), 3.3)
    for panel, quantity in zip(axes, shown, strict=True):
        for colour, (values, part) in zip(_COLOURS, lines, strict=False):
            line, style = _along(part, across)
            label = ", ".join(f"{key}={value}" for key, value in zip(others, values, strict=True))
            panel.plot(line[across], line[quantity], style, color=colour, label=label)
        panel.set(xlabel=_wrapped(across), ylabel=shown[quantity])
        _slant_words(panel, points[across])
    return finish(
        figure,
        f"How do the results move with '{across}'?",
        "Each point is a whole study.",
        points,
        labels,
    )


def _clouds(
    points: pd.DataFrame, across: list[str], shown: Words, sampled: list[str], labels: list[str]
) -> Chart:
    figure, axes = panels(len(shown), len(across), 1.2 + 2 * len(shown), sharex="col", sharey="row")
    pairs = [(quantity, setting) for quantity in shown for setting in across]
    for panel, (quantity, setting) in zip(axes, pairs, strict=True):
        cloud, style = _along(points, setting)
        panel.plot(cloud[setting], cloud[quantity], ".", color=BLUE, alpha=0.6, label="a point")
        if setting not in sampled:
            means = cloud.groupby(setting, sort=False)[quantity].mean()
            panel.plot(means.index, means, style, color=ORANGE, label="their mean")
        panel.set(xlabel=_wrapped(setting), ylabel=shown[quantity])
        _slant_words(panel, points[setting])
        panel.label_outer()
    return finish(
        figure,
        "How do the results move with each setting?",
        "Each point is a whole study, and every setting varies at once. The settings that matter "
        "most stand on the left.",
        points,
        labels,
    )


def _shares(effects: pd.DataFrame, swept: list[str], shown: Words, labels: list[str]) -> Chart:
    figure, axes = panels(1, len(shown), 1.8 + 0.3 * len(swept), sharey=True)
    for panel, quantity in zip(axes, shown, strict=True):
        mine = effects[effects["quantity"] == quantity].set_index("setting")
        shares = 100 * mine["share_of_variance"].astype(float).reindex(swept)
        bars = panel.barh(swept, shares.fillna(0), 0.6, color=BLUE)
        panel.bar_label(bars, ["" if pd.isna(one) else f"{one:.0f}" for one in shares], padding=2)
        blank = "\n(too few points)" if len(mine) else "\n(does not change)"
        title = shown[quantity] + blank * bool(shares.isna().all())
        panel.set(title=title, xlabel="Share of its variance, %", xlim=(0, 112))
    axes[0].invert_yaxis()
    return finish(
        figure,
        "Which setting moves the results most?",
        "The share of each result's variance over the points that one setting explains alone. "
        "What is left of 100 % comes from settings that act together.",
        effects,
        labels,
    )
