"""A dispatch as the report's time explorer takes it: the content of a study's `timeline.json`.

Each series is a table of days by steps. It is rounded to about a thousandth of its largest value
and compressed, so that a year of hours takes some 10 kB. The exact numbers stay in the study's
other files.
"""

import base64
import zlib
from collections.abc import Sequence
from math import ceil, log10
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from skerry import wording

MOST_DAYS = 366
SECONDS_A_DAY = 86_400
_MOST_STEPS = 96 * MOST_DAYS
"""A year of quarter-hours. Finer steps are averaged."""
_MOST_LEVELS = 5000
_MISSING = np.iinfo(np.int16).min
_DUST = 1e-6
"""A solver's rounding, as a share of the largest value in a panel."""
_NOTHING = 1e-9


class Trace(NamedTuple):
    """One series. Those `above` and `below` zero are stacked, and given as positive amounts.

    A `line` is averaged where the explorer zooms out, and a `highest` or `lowest` keeps its peaks.
    """

    name: str
    colour: str
    values: ArrayLike
    """By day and step, or all the days' steps in one row."""
    style: Literal["above", "below", "line", "highest", "lowest"] = "line"


class Panel(NamedTuple):
    """Series that share an axis."""

    title: str
    unit: str
    traces: Sequence[Trace]


def timeline(
    about: str,
    days: Sequence[Any],
    panels: Sequence[Panel],
    clock: str = "UTC",
    seconds: float = SECONDS_A_DAY,
) -> dict[str, Any]:
    """Of the last year of `days`, which are dates or names, and each last so many `seconds`.

    A series with fewer steps than another is held through them, as an hourly price is. The result
    is empty if nothing ever flows.
    """
    tables = [
        [np.reshape(np.asarray(one.values, float), (len(days), -1))[-MOST_DAYS:] for one in traces]
        for _, _, traces in panels
    ]
    shown = days[-MOST_DAYS:]
    finest = int(np.lcm.reduce([table.shape[1] for its in tables for table in its]))
    fitting = range(min(finest, _MOST_STEPS // len(shown)), 0, -1)
    steps = next(count for count in fitting if finest % count == 0)
    packed = [
        _packed_panel(panel, [_in_steps(table, finest, steps) for table in its])
        for panel, its in zip(panels, tables, strict=True)
    ]
    if not any(panel["traces"] for panel in packed):
        return {}
    return {
        "about": about + f" The last {MOST_DAYS} days are shown." * (len(days) > MOST_DAYS),
        "days": [_label(day) for day in shown],
        "steps": steps,
        "step_seconds": seconds / steps,
        "clock": clock,
        "panels": [panel for panel in packed if panel["traces"]],
    }


def unpacked(trace: dict[str, Any]) -> np.ndarray:
    """A stored trace's values, day after day, in its panel's unit."""
    planes = np.frombuffer(zlib.decompress(base64.b64decode(trace["data"])), np.uint8)
    levels = planes.reshape(2, -1).T.copy().view("<i2").ravel()
    return np.where(levels == _MISSING, np.nan, levels * 10.0 ** trace["exponent"])


def _label(day: Any) -> str:
    return day if isinstance(day, str) else str(np.datetime64(day, "D"))


def _in_steps(table: np.ndarray, finest: int, steps: int) -> np.ndarray:
    held = table.repeat(finest // table.shape[1], axis=1)
    return held.reshape(-1, finest // steps).mean(axis=1)


def _packed_panel(panel: Panel, series: list[np.ndarray]) -> dict[str, Any]:
    """Without the series that are zero throughout."""
    peaks = [np.abs(values[np.isfinite(values)]).max(initial=0) for values in series]
    largest = max(peaks, default=0)
    size, unit = wording.unit_to_suit(largest, panel.unit)
    traces = [
        {"name": trace.name, "colour": trace.colour, "style": trace.style}
        | _packed(values / size, peak / size)
        for trace, values, peak in zip(panel.traces, series, peaks, strict=True)
        if peak > max(_DUST * largest, _NOTHING)
    ]
    return {"title": panel.title, "unit": unit, "traces": traces}


def _packed(values: np.ndarray, peak: float) -> dict[str, Any]:
    """Whole multiples of a power of ten. Low bytes go before high ones, which packs closer."""
    span = np.ptp(values[np.isfinite(values)])  # A voltage moves by little of its size.
    exponent = ceil(log10(max(min(span, peak) / _MOST_LEVELS, peak / np.iinfo(np.int16).max)))
    levels = np.where(np.isfinite(values), np.rint(values / 10.0**exponent), _MISSING)
    planes = levels.astype("<i2").view(np.uint8).reshape(-1, 2).T.tobytes()
    return {"exponent": exponent, "data": base64.b64encode(zlib.compress(planes)).decode()}
