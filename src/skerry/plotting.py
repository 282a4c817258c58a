"""One look for every figure."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
import pandas as pd
from matplotlib.axis import Axis
from matplotlib.colors import to_hex, to_rgba_array
from matplotlib.container import Container
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from skerry.lettering import find_fonts

_STYLE: Any = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titley": 1,  # Or each title would be measured against all else, again and again.
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E8E8E8",
    "legend.frameon": False,
    "text.parse_math": False,  # A user's "$" stays a dollar sign.
}
styled = mpl.rc_context(_STYLE)
"""Decorates a function that draws."""
_HIDDEN_NAME = re.compile(r"_(?!(child|container|line|collection)\d+$|nolegend_?$)")


@dataclass(frozen=True)
class Chart:
    """A figure, the question that it answers, how to read it, and the numbers behind it."""

    figure: Figure
    title: str
    caption: str
    data: pd.DataFrame

    def __post_init__(self) -> None:
        if (warning := find_fonts(self.figure)) not in self.caption:
            object.__setattr__(self, "caption", f"{self.caption} {warning}".strip())


def in_currency(charts: dict[str, Chart], currency: str) -> dict[str, Chart]:
    """Writes the currency where an axis's label has the sign for any currency, ¤."""
    for chart in charts.values():
        for axes in chart.figure.axes:
            for label in (axes.xaxis.label, axes.yaxis.label):
                label.set_text(label.get_text().replace("¤", currency))
    return charts


def unit_for(largest_mega: float, unit: str) -> tuple[float, str]:
    """For an axis of MW or MWh, as `W` or `Wh`: the factor and the unit that suit its values."""
    if 0 < largest_mega < 0.5:
        return 1e3, f"k{unit}"
    return (1e-3, f"G{unit}") if largest_mega >= 5000 else (1, f"M{unit}")


def money_unit(largest_million: float, currency: str) -> tuple[float, str]:
    """The same for an axis of millions."""
    if 0 < largest_million < 2:
        return 1e3, f"thousand {currency}"
    return (1e-3, f"billion {currency}") if largest_million >= 5000 else (1, f"million {currency}")


def round_ticks(most_intervals: int) -> MaxNLocator:
    """For an axis that has room for fewer than usual."""
    return MaxNLocator(most_intervals, steps=[1, 2, 2.5, 5, 10])


def panels(rows: int = 1, columns: int = 1, height: float = 3.6, **shared: Any) -> Any:
    """A page-wide figure and its axes, as a flat list."""
    figure = Figure(figsize=(9, height), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False, **shared).flat)


def _legend_entries(figure: Figure) -> list[tuple[Any, str]]:
    """Each name once for each colour in which it is drawn."""
    entries: dict[tuple[str, str], Any] = {}
    for axes in figure.axes:
        artists: list[Any] = [*axes.get_children(), *axes.containers]
        for artist in artists:
            # matplotlib hides a label that starts with an underscore, as its own do.
            if not isinstance(artist, Axis) and _HIDDEN_NAME.match(str(artist.get_label())):
                artist.set_label(f" {artist.get_label()}")
        for handle, name in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault((name, _colour_of(handle)), handle)
    return [(handle, name) for (name, _), handle in entries.items()]


def _colour_of(handle: Any) -> str:
    """Enough to tell two artists apart. A bar chart's first bar stands for all."""
    artist = handle[0] if isinstance(handle, Container) and len(handle) else handle
    getter = getattr(artist, "get_facecolor", None) or getattr(artist, "get_color", None)
    return "".join(map(to_hex, to_rgba_array(getter())[:1])) if getter else ""


def finish(
    figure: Figure, title: str, caption: str, data: pd.DataFrame, labels: Sequence[str]
) -> Chart:
    """Adds the title, one legend beside the axes, and what data is not real."""
    figure.suptitle(title, fontsize=11, fontweight="bold", x=0.01, ha="left")
    if entries := _legend_entries(figure):
        handles, names = zip(*entries, strict=True)
        figure.legend(handles, names, loc="outside right center")
    if labels:
        note = textwrap.fill(" ".join(labels), 165, max_lines=4, placeholder=" ...")
        figure.supxlabel(note, fontsize=7, color="#8A3B00", x=0.01, ha="left")
    return Chart(figure, title, caption, data)
