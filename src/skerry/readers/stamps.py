"""Dates and times as people write them."""

import re
from dataclasses import dataclass
from datetime import date

import numpy as np
import pandas as pd

from skerry.errors import DataError
from skerry.readers.reading import NeedsSetting
from skerry.series.units import plain_name

FIRST_YEAR, LAST_YEAR = 1800, 2200
_WORD = r"[^\W\d_]{3,10}\.?"
_DATE = "|".join(
    [
        r"\d{4}[-/.]\d{1,2}[-/.]\d{1,2}",
        r"\d{1,2}[-/.]\d{1,2}[-/.](?:\d{4}|\d{2})",
        rf"\d{{1,2}}(?:\.|st|nd|rd|th)?[-/ ]?{_WORD}[-/, ]*(?:\d{{4}}|\d{{2}})",
        rf"{_WORD} \d{{1,2}}(?:st|nd|rd|th)?,? \d{{4}}",
        r"(?:18|19|20|21)\d\d(?:0[1-9]|1[0-2])[0-3]\d",
    ]
)
_CLOCK = (
    r"(?P<clock>\d{1,2}[:.h]\d{2}(?:[:.]\d{2}(?:[.,]\d+)?)?|\d{2}(?:\d{2}){0,2}|\d(?= ?[ap]))?"
    r" ?(?P<half>[ap]\.? ?m\.?)?"
    r" ?(?P<zone>z|(?:utc|gmt)?[+-]\d{1,2}(?::?\d{2})?|utc|gmt)?"
)
_STAMP = re.compile(rf"(?:{_WORD},? )?(?P<date>{_DATE})(?P<rest>(?:[t _,:]|\d{{2}}).*|z)?", re.I)
_REST = re.compile(rf"[t _,:]*{_CLOCK}", re.I)
_MONTHS = (
    *("jan ene", "feb fev", "mar mrz maer", "apr abr avr", "may mai mei", "jun juin"),
    *("jul juil", "aug ago aou", "sep set", "oct okt out", "nov", "dec dez dic"),
)


@dataclass(frozen=True)
class Stamps:
    """Times on the file's own clock, and their offsets from UTC where it gives them."""

    wall: pd.DatetimeIndex
    offsets: pd.TimedeltaIndex | None = None


def looks_like_date(cell: str) -> bool:
    stamp = _STAMP.fullmatch(cell)
    return bool(stamp and _REST.fullmatch(stamp["rest"] or ""))


def has_clock(cell: str) -> bool:
    stamp = _STAMP.fullmatch(cell)
    return bool(stamp and re.search(r"\d", stamp["rest"] or ""))


def looks_like_clock(cell: str) -> bool:
    return ":" in cell and bool(_REST.fullmatch(cell))


def parse_stamps(cells: pd.Series, date_order: str | None) -> Stamps:
    """Each distinct date and each distinct clock time is read once."""
    parts = [_STAMP.fullmatch(cell) for cell in cells.tolist()]
    if None in parts:
        raise _unreadable(cells, parts.index(None))
    date_codes, dates = pd.factorize(np.array([p["date"] for p in parts if p], dtype=object))
    rest_codes, rests = pd.factorize(np.array([p["rest"] or "" for p in parts if p], dtype=object))

    days = _days(list(dates), date_order)
    clocks = [_clock(rest) for rest in rests]
    for codes, parsed in ((date_codes, days), (rest_codes, clocks)):
        if None in parsed:
            raise _unreadable(cells, int(np.argmax(codes == parsed.index(None))))
    seconds, offsets = np.array(clocks, dtype=float).T[:, rest_codes]
    wall = np.array(days, dtype="datetime64[ns]")[date_codes] + pd.to_timedelta(seconds, "s")
    if np.isnan(offsets).all():
        return Stamps(pd.DatetimeIndex(wall))
    if np.isnan(offsets).any():
        line = cells.index[np.isnan(offsets)][0]
        raise DataError(f"line {line} has no offset from UTC, while other lines have one.")
    return Stamps(pd.DatetimeIndex(wall), pd.to_timedelta(offsets, "s"))


def _unreadable(cells: pd.Series, row: int) -> DataError:
    return DataError(
        f"line {cells.index[row]} has {cells.iloc[row][:40]!r} where a date and time "
        f"from {FIRST_YEAR} to {LAST_YEAR} should be."
    )


def _days(texts: list[str], date_order: str | None) -> list[date | None]:
    if date_order:
        return [_day(text, date_order == "day_first") for text in texts]
    day_first, month_first = ([_day(text, order) for text in texts] for order in (True, False))
    if day_first.count(None) == month_first.count(None) and day_first != month_first:
        example = next(t for t, a, b in zip(texts, day_first, month_first, strict=True) if a != b)
        raise NeedsSetting(
            f"{example} could have the day or the month first. "
            "Set {date_order} to day_first or month_first."
        )
    return min(day_first, month_first, key=lambda days: days.count(None))


def _day(text: str, day_first: bool) -> date | None:
    numbers = re.findall(r"\d+", text)
    if word := re.search(r"[^\W\d_]{3,}", text):
        name = plain_name(word[0])
        months = [n for n, forms in enumerate(_MONTHS, 1) if name.startswith(tuple(forms.split()))]
        day, month, year = numbers[0], str(months[0] if months else 0), numbers[-1]
    elif len(numbers) == 1:
        year, month, day = text[:4], text[4:6], text[6:]
    elif len(numbers[0]) == 4:
        year, month, day = numbers
    elif day_first:
        day, month, year = numbers
    else:
        month, day, year = numbers
    full_year = int(year) + (0 if len(year) > 2 else 2000 if int(year) < 69 else 1900)
    try:
        return (
            date(full_year, int(month), int(day)) if FIRST_YEAR <= full_year <= LAST_YEAR else None
        )
    except ValueError:
        return None


def _clock(text: str) -> tuple[float, float] | None:
    """Seconds since midnight, and the offset from UTC in seconds or NaN."""
    match = _REST.fullmatch(text)
    if not match:
        return None
    clock = match["clock"] or "0"
    fields = re.findall(r"\d\d?" if clock.isdigit() else r"\d+", clock) + ["0"] * 3
    hour, minute = int(fields[0]), int(fields[1])
    second = round(float(f"{fields[2]}.{fields[3]}"))
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + 12 * (match["half"][0].lower() == "p")
    seconds = hour * 3600 + minute * 60 + second
    if minute > 59 or second > 60 or seconds > 86400:
        return None
    if not match["zone"]:
        return seconds, np.nan
    shift = re.search(r"([+-])(\d{1,2}?):?(\d{2})?$", match["zone"])
    if not shift:
        return seconds, 0
    offset = int(shift[2]) * 3600 + int(shift[3] or 0) * 60
    return (seconds, -offset if shift[1] == "-" else offset) if offset <= 14 * 3600 else None
