"""A result table as the page shows it, and as it offers it for download."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import takewhile
from math import ceil
from numbers import Real
from typing import NamedTuple

import numpy as np
import pandas as pd

from skerry.artifacts.storage import as_csv
from skerry.jobs.spelling import Spelling, respelt
from skerry.report import digits
from skerry.report.headings import Heading, heading

ROWS_SHOWN = 60
COLUMNS_SHOWN = 48
MARK = "★"
_COLUMNS_ABREAST = 10
"""So many fit across a printed page. A wider table is turned, or set in several blocks."""
_MOST_LABELS = 3
_LONG_TEXT = 30
_DUST = 1e-8
"""As a share of the table's largest value of the same unit."""
_MOST_CELLS_OFFERED = 50_000
"""A larger table is not carried for download, since the page must stay small."""
_NOT_AMOUNTS = re.compile(r"(.*(?<!per)_)?(year|seed|bus|design|sample)")
_OF_SKERRYS_OWN_WORDS = ("strategy", "variant", "mode", "method", "kind", "model", "failure")


class Column(NamedTuple):
    heading: Heading
    cells: list[str]
    is_numeric: bool


@dataclass(frozen=True)
class Table:
    title: str
    path: str
    blocks: list[list[Column]]
    is_turned: bool
    """Whether its columns are shown as rows."""
    shape: tuple[int, int]
    is_cut: bool
    has_mark: bool
    remarks: list[str]
    """Long texts that are the same in every row, and so stand once below the table."""
    csv: bytes
    """The whole of it as it is stored, or nothing if it is too large."""


def table_of(
    title: str,
    path: str,
    rows: pd.DataFrame,
    currency: str = "",
    spelling: Spelling = (),
    marked: str | None = None,
    most_rows: int = ROWS_SHOWN,
) -> Table:
    """`spelling` leads back to today's names, and `marked` is the design of the answer."""
    whole = respelt(rows, spelling).dropna(axis="columns", how="all")
    if "currency" in whole:
        currency = str(whole["currency"].iloc[0])
        whole = whole.drop(columns="currency")
    shown = whole.iloc[:most_rows, :COLUMNS_SHOWN]
    has_mark = "design" in shown and shown["design"].nunique() > 1 and marked in {*shown["design"]}
    if has_mark:
        shown = shown.assign(design=shown["design"].replace(marked, f"{marked} {MARK}"))
    columns = _columns(shown, currency)
    repeated = [one for one in columns[1:] if _is_one_long_text(one.cells)]
    columns = [one for one in columns if one not in repeated]
    is_turned = len(columns) > _COLUMNS_ABREAST > len(shown)
    return Table(
        title,
        path,
        [_telling_first(columns)] if is_turned else _blocks(columns),
        is_turned,
        rows.shape,
        shown.shape != whole.shape,
        has_mark,
        [f"{one.heading}: {one.cells[0].removesuffix('.')}." for one in repeated],
        as_csv(rows).encode("utf-8-sig") if rows.size <= _MOST_CELLS_OFFERED else b"",
    )


def _is_one_long_text(cells: list[str]) -> bool:
    return len(set(cells)) == 1 and len(cells[0]) > _LONG_TEXT


def _is_amount(values: pd.Series) -> bool:
    return values.dtype.kind in "iuf" and not _NOT_AMOUNTS.fullmatch(str(values.name))


def _columns(rows: pd.DataFrame, currency: str) -> list[Column]:
    """Columns that share a unit go on sharing one, so that they can be compared."""
    headings = {name: heading(str(name), currency) for name in rows}
    largest: dict[str, float] = defaultdict(float)
    for name, values in rows.items():
        if _is_amount(values):
            unit = headings[name].unit
            largest[unit] = max(largest[unit], digits.largest_of(values))
    columns = []
    for name, values in rows.items():
        words, unit = headings[name]
        if not _is_amount(values):
            cells = [_text(one, str(name), currency) for one in values]
            columns.append(Column(headings[name], cells, False))
            continue
        if unit:
            values = values.mask(values.abs() < _DUST * largest[unit], 0)
        factor, unit = digits.rescaled(largest[unit], unit)
        # Where each row is of another quantity, a column has no decimals of its own.
        is_mixed = not unit and any(key in rows for key in ("quantity", "setting", "unit"))
        cells = [*map(digits.one_number, values)] if is_mixed else digits.aligned(factor * values)
        columns.append(Column(Heading(words, unit), cells, True))
    return columns


def _text(value: object, column: str, currency: str) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, Real):
        return f"{value:.10g}"
    if column == "quantity" and re.fullmatch(r"\S+", str(value)):
        return str(heading(str(value), currency))
    return str(value).replace("_", " ") if column in _OF_SKERRYS_OWN_WORDS else str(value)


def _telling_first(columns: list[Column]) -> list[Column]:
    """A turned table is headed by the first of its leading columns that tells its rows apart."""
    labels = takewhile(lambda one: not one.is_numeric, columns[:_MOST_LABELS])
    first = next((one for one in labels if len({*one.cells}) == len(one.cells)), columns[0])
    return [first, *(one for one in columns if one is not first)]


def _blocks(columns: list[Column]) -> list[list[Column]]:
    """Each repeats the leading columns that say what a row is."""
    if len(columns) <= _COLUMNS_ABREAST:
        return [columns]
    labels = [columns[0], *takewhile(lambda one: not one.is_numeric, columns[1:_MOST_LABELS])]
    others = columns[len(labels) :]
    count = ceil(len(others) / (_COLUMNS_ABREAST - len(labels)))
    width = ceil(len(others) / count)
    return [labels + others[first : first + width] for first in range(0, len(others), width)]
