"""A column of numbers as the page shows it: in a unit that suits it, with no idle digits."""

from math import floor, isfinite, log10

import numpy as np
import pandas as pd

from skerry import wording

_DIGITS = wording.SIGNIFICANT_DIGITS
_CLOSE = 0.02
"""Values that differ by less than this share of their size get a further digit or two."""
_DUST = 1e-7
"""A solver's rounding, as a share of a column's largest value."""
_SMALLEST_PLAIN = 1e-4
_SMALLER_UNITS = {
    "GWh": "MWh", "MWh": "kWh", "MW": "kW", "kt": "t", "bn": "M", "M": "k", "k": "",
}  # fmt: skip
"""Each is a thousandth of its key."""


def rescaled(largest: float, unit: str) -> tuple[float, str]:
    """A factor, and a unit in which the largest value is at least 1: `0.03 M USD` is `30 k USD`."""
    factor, (first, _, rest) = 1.0, unit.partition(" ")
    while _SMALLEST_PLAIN**2 < largest * factor < 1 and first in _SMALLER_UNITS:
        factor, first = 1000 * factor, _SMALLER_UNITS[first]
    return factor, f"{first} {rest}".strip()


def largest_of(values: pd.Series) -> float:
    numbers = values.to_numpy(float)
    return float(np.abs(numbers[np.isfinite(numbers)]).max(initial=0))


def one_number(value: float, digits: int = _DIGITS + 1) -> str:
    """With so many significant digits or all its whole ones, and without trailing zeros."""
    if not isfinite(value):
        return "" if np.isnan(value) else f"{'-' * (value < 0)}∞"
    if 0 < abs(value) < _SMALLEST_PLAIN:
        return f"{value:.1e}"
    text = f"{value:z,.{_decimals(value, digits)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def aligned(values: pd.Series) -> list[str]:
    """With the same decimals throughout. A value that these would hide keeps two digits."""
    numbers, largest = values.to_numpy(float), largest_of(values)
    known = numbers[np.isfinite(numbers)]
    if largest < _SMALLEST_PLAIN:
        return [one_number(value) for value in numbers]
    spread = np.ptp(known) / largest
    further = int(_DUST < spread < _CLOSE) + int(_DUST < spread < _CLOSE / 10)
    decimals = _decimals(largest, _DIGITS + further)
    while decimals and np.array_equal(known.round(decimals), known.round(decimals - 1)):
        decimals -= 1

    def text(value: float) -> str:
        if not isfinite(value) or _DUST * largest < abs(value) < 10.0**-decimals:
            return one_number(value, 2)
        return f"{value:z,.{decimals}f}"

    return [text(value) for value in numbers]


def _decimals(value: float, digits: int) -> int:
    return max(digits - 1 - floor(log10(abs(value))), 0) if value else 0
