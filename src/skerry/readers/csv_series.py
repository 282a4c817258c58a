"""Time series from a text table."""

import re
from dataclasses import replace
from functools import cache, partial

import numpy as np
import pandas as pd

from skerry.errors import DataError
from skerry.readers.clock import to_utc
from skerry.readers.numbers import (
    BLANKS,
    decimal_mark,
    holds_numbers,
    looks_like_number,
    parse_numbers,
)
from skerry.readers.options import ReadOptions
from skerry.readers.providers import layout_of
from skerry.readers.reading import Column, Reading
from skerry.readers.stamps import looks_like_date, parse_stamps
from skerry.readers.table import Table, find_table
from skerry.readers.time_columns import find_time
from skerry.series.units import plain_name, split_header

_SUMMARY_WORDS = r"(grand )?total|sum|mean|average|avg|min|max|count"


def read_csv_series(text: str, options: ReadOptions) -> Reading:
    table = find_table(text)
    notes: list[str] = []
    layout = layout_of(table)
    time = find_time(table, options.time_column)
    records = _without_footer(table, time.text, notes)
    table = replace(table, cells=table.cells.loc[records])
    numeric = [
        n
        for n, header in enumerate(table.headers)
        if n not in time.used and plain_name(header) and holds_numbers(table.cells[n])
    ]

    @cache
    def mark() -> str:
        return options.decimal or decimal_mark((table.cells[n] for n in numeric), table.separator)

    def load(n: int, factor: float) -> np.ndarray:
        return parse_numbers(table.cells[n], table.headers[n], mark()) * factor

    columns = []
    for n in numeric:
        header = table.headers[n]
        if meaning := layout.meaning_of(plain_name(header)):
            name, units = split_header(header)
            name, units = meaning.name or name or plain_name(header), meaning.units or units
            loader = partial(load, n, meaning.factor)
            columns.append(Column(header, name, loader, units, meaning.quantity))

    stamps = parse_stamps(time.text.loc[records], options.date_order)
    stated_zone = time.zone or layout.zone
    if options.timezone and (stamps.offsets is not None or stated_zone):
        notes.append(
            f"The file's own offsets from UTC were used, not the time zone {options.timezone}."
            if stamps.offsets is not None
            else f"The file gives its clock as {stated_zone}; it was read as {options.timezone}."
        )
    has_values = ~table.cells[numeric].isin(BLANKS).all(axis=1)
    times = to_utc(stamps, options.timezone or stated_zone, has_values, notes)
    if layout.floor_to:
        times = times.floor(layout.floor_to)
        notes.append("Times were moved back to the start of their intervals.")
    return Reading(layout.format, times, columns, options.stamps or time.stamps, notes)


def _without_footer(table: Table, times: pd.Series, notes: list[str]) -> pd.Index:
    """The lines up to the last record. A stray line with values stays, and is refused later."""
    last = len(times)
    while last and not looks_like_date(times.iloc[last - 1]):
        row = table.cells.iloc[last - 1]
        is_summary = any(re.match(_SUMMARY_WORDS, cell, re.I) for cell in row)
        if any(map(looks_like_number, row)) and not is_summary and ":" not in row.iloc[0]:
            break
        last -= 1
    if not last:
        raise DataError(f"line {times.index[0]} has {times.iloc[0][:40]!r} where a date should be.")
    if last < len(times):
        notes.append(f"Skipped {len(times) - last} lines of text below the table.")
    return times.index[:last]
