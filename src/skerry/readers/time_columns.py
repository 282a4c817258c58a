"""Finding which columns of a table hold the time."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from skerry.errors import DataError, listing, suggest
from skerry.readers.numbers import is_blank
from skerry.readers.reading import NeedsSetting
from skerry.readers.stamps import has_clock, looks_like_clock, looks_like_date
from skerry.readers.table import Table
from skerry.series.units import plain_name

_PARTS = (
    ("year", "yyyy", "yy", "yr"),
    ("month", "mo", "mm"),
    ("day", "dd", "dy"),
    ("hour", "hh", "hr", "hour_ending", "he"),
    ("minute", "min", "mn"),
)
_TIME_NAME = r"time|date|stamp|epoch"


@dataclass(frozen=True)
class TimeColumns:
    """The time of each row as one text, and what the headers say about it."""

    text: pd.Series
    used: set[int]
    zone: str | None = None
    stamps: str = "start"


def find_time(table: Table, wanted: str | None) -> TimeColumns:
    dated = [n for n in table.cells if _mostly(table.cells[n], looks_like_date, table.headers[n])]
    parts = [table.find(*names) for names in _PARTS]
    clocks = [n for n in table.cells if _mostly(table.cells[n], looks_like_clock, "time")]
    used = {*dated, *clocks, *(n for n in parts if n is not None)}
    if wanted:
        chosen = table.find(wanted)
        if chosen is None:
            raise DataError(f"no column is called {wanted}. {suggest(wanted, table.headers)}")
    elif dated:
        chosen = _best_of(table, dated)
    elif None not in parts[:3]:
        year, month, day = (table.cells[n] for n in parts[:3])
        return _with_hours(table, year + "-" + month + "-" + day, parts, used, "")
    else:
        chosen = _numbered_time(table)
    text, header = table.cells[chosen], table.headers[chosen]
    if chosen not in dated:
        return _from_numbers(text, header, used | {chosen})
    if not _has_clock(text):
        if clocks:
            clock = _best_of(table, clocks)
            text, header = text + " " + table.cells[clock], f"{header} {table.headers[clock]}"
        else:
            return _with_hours(table, text, parts, used, header)
    return TimeColumns(text, used, _zone_in(header), "end" if _marks_the_end(header) else "start")


def _sample(cells: pd.Series) -> list[str]:
    spread = pd.concat([cells.iloc[:50], cells.iloc[50 :: max(len(cells) // 50, 1)]])
    return [cell for cell in spread if not is_blank(cell)]


def _mostly(cells: pd.Series, test: Callable[[str], bool], header: str) -> bool:
    sample = _sample(cells)
    # Eight digits are a date only under a header that says so.
    if not re.search(_TIME_NAME, plain_name(header)):
        sample = ["" if cell.isdigit() else cell for cell in sample]
    return bool(sample) and sum(map(test, sample)) >= len(sample) / 2


def _has_clock(cells: pd.Series) -> bool:
    return any(map(has_clock, _sample(cells)))


def _zone_in(header: str) -> str | None:
    stated = re.search(r"(?<![a-z])(?:utc|gmt)(?![a-z]) ?([+-]\d{1,2}(?::?\d\d)?)?", header.lower())
    return f"UTC{stated[1] or ''}" if stated else None


def _marks_the_end(header: str) -> bool:
    return bool(
        re.search(r"(^|_)(end|ending|to|until|he)(_|$)|endtime|enddate", plain_name(header))
    )


def _best_of(table: Table, candidates: list[int]) -> int:
    """Prefers a column with clock times, then one in UTC, then one that marks the start."""

    def merit(n: int) -> tuple[bool, bool, bool]:
        cells, header = table.cells[n], table.headers[n]
        offsets = any(re.search(r":\d\d(\.\d+)? ?(Z|[+-]\d\d:?\d\d)$", c) for c in _sample(cells))
        return _has_clock(cells), offsets or bool(_zone_in(header)), not _marks_the_end(header)

    best = [n for n in candidates if merit(n) == max(map(merit, candidates))]
    if len(best) > 1 and not all(table.cells[n].equals(table.cells[best[0]]) for n in best):
        names = listing(table.headers[n] for n in best)
        raise NeedsSetting(f"several columns hold times: {names}. Name one in {{time_column}}.")
    return best[0]


def _with_hours(
    table: Table, dates: pd.Series, parts: list[int | None], used: set[int], header: str
) -> TimeColumns:
    """Dates joined with a column of hours. Hours that run from 1 to 24 mark their ends."""
    hour, minute = parts[3:]
    if hour is None:
        return TimeColumns(dates, used, _zone_in(header))
    hours = table.cells[hour]
    minutes = "00" if minute is None else table.cells[minute].str.zfill(2)
    text = dates + " " + hours.where(hours.str.contains(":"), hours + ":" + minutes)
    numbers = set(hours.str.lstrip("0"))
    ending = _marks_the_end(table.headers[hour]) or ("24" in numbers and "" not in numbers)
    return TimeColumns(text, used, _zone_in(header), "end" if ending else "start")


def _numbered_time(table: Table) -> int:
    for n, header in enumerate(table.headers):
        if re.search(_TIME_NAME, plain_name(header)):
            return n
    raise NeedsSetting(
        f"none of its columns ({listing(table.headers)}) holds dates. "
        "Name the one that does in {time_column}."
    )


def _from_numbers(cells: pd.Series, header: str, used: set[int]) -> TimeColumns:
    """Spreadsheet day numbers, or seconds or milliseconds since 1970. Other text passes on."""
    numbers = pd.to_numeric(cells.str.replace(",", "."), errors="coerce")
    for low, high, unit, origin, zone in (
        (10_000, 100_000, "D", "1899-12-30", _zone_in(header)),
        (1e8, 7e9, "s", "unix", "UTC"),
        (1e11, 7e12, "ms", "unix", "UTC"),
    ):
        if numbers.count() and numbers.dropna().between(low, high).all():
            times = pd.to_datetime(numbers, unit=unit, origin=origin)
            times = times.dt.round("min" if unit == "D" else "s")
            text = times.dt.strftime("%Y-%m-%d %H:%M:%S").fillna(cells)
            return TimeColumns(text, used, zone, "end" if _marks_the_end(header) else "start")
    return TimeColumns(cells, used)
