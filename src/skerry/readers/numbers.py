"""Numbers as people write them: either decimal mark, grouped thousands, marks for no value."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd

from skerry.errors import DataError
from skerry.readers.reading import NeedsSetting

BLANKS = frozenset(
    [
        "",
        "-",
        "--",
        "\u2013",
        "\u2014",
        "?",
        "na",
        "n/a",
        "n.a.",
        "n/e",
        "nan",
        "#n/a",
        "null",
        "none",
        "mm",
        "missing",
        "nd",
        "n.d.",
        "k.a.",
        "#nv",
        "''",
    ]
)
_SPACERS = " \u00a0\u202f\u2009'\u2019"
_TIDY = str.maketrans({"\u2212": "-", **dict.fromkeys(_SPACERS, "_")})
_LOOSE = re.compile(r"[+-]?(\d[\d.,_]*|[.,]\d+)([eE][+-]?\d+)?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}", re.ASCII)


def _written_with(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"(\d+|[1-9]\d{{0,2}}([{grouping}_]\d{{3}})+)"
    return re.compile(rf"[+-]?({whole}([{mark}]\d*)?|[{mark}]\d+)([eE][+-]?\d+)?", re.ASCII)


_PATTERNS = {"point": _written_with(".", ","), "comma": _written_with(",", ".")}


def is_blank(cell: str) -> bool:
    return cell.lower() in BLANKS


def looks_like_number(cell: str) -> bool:
    tidy = cell.translate(_TIDY)
    return bool(_LOOSE.fullmatch(tidy)) and any(p.fullmatch(tidy) for p in _PATTERNS.values())


def mark_shown_by(cell: str) -> str | None:
    """The decimal mark, if the number can be read in only one way."""
    tidy = cell.translate(_TIDY)
    fits = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(tidy)]
    return fits[0] if len(fits) == 1 else None


def holds_numbers(cells: pd.Series) -> bool:
    """Whether a column is meant as numbers, so that a word in it is a fault and not a label."""
    if cells.dtype.kind == "f":
        return bool(cells.count())
    spread = cells.iloc[:: max(len(cells) // 2000, 1)]
    filled = [cell for cell in spread if not is_blank(cell)]
    filled = filled or [cell for cell in cells.unique() if not is_blank(cell)]
    return bool(filled) and sum(map(looks_like_number, filled)) >= len(filled) / 2


def decimal_mark(columns: Iterable[pd.Series], separator: str, usual: str | None = None) -> str:
    """The file's decimal mark, from the first number that can be read in only one way."""
    doubtful = None
    for column in columns:
        for cell in column.unique():
            tidy = cell.translate(_TIDY)
            if mark := mark_shown_by(cell):
                return mark
            if _EITHER_WAY.fullmatch(tidy) and ("," in tidy or separator == ";"):
                doubtful = doubtful or cell
    if doubtful and not usual:
        raise NeedsSetting(
            f"{doubtful} could hold a decimal mark or a thousands separator. "
            "Set {decimal} to point or comma."
        )
    return usual or "point"


def parse_numbers(cells: pd.Series, header: str, mark: str) -> np.ndarray:
    """Floats, with NaN for the blanks. Anything else is refused with its line."""
    if cells.dtype.kind == "f":
        return cells.to_numpy()
    codes, distinct = pd.factorize(cells)
    pattern = _PATTERNS[mark]
    plain = str.maketrans({"_": "", ",": ""} if mark == "point" else {"_": "", ".": "", ",": "."})
    values = np.full(len(distinct), np.nan)
    for code, cell in enumerate(distinct.tolist()):
        tidy = cell.translate(_TIDY)
        if pattern.fullmatch(tidy) and np.isfinite(value := float(tidy.translate(plain))):
            values[code] = value
        elif not is_blank(cell):
            raise DataError(
                f"line {cells.index[np.argmax(codes == code)]} has {cell[:40]!r} under {header}, "
                f"which is not a number with a decimal {mark}. Correct it, or leave the cell empty."
            )
    return values[codes]
