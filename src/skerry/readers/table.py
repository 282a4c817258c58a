"""Finding the table in a text: its separator, its header, and the lines around it."""

import csv
import io
import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import pandas as pd

from skerry.errors import DataError
from skerry.readers.numbers import is_blank, looks_like_number
from skerry.readers.stamps import looks_like_date
from skerry.series.units import conversion, plain_name

_SEPARATORS = (",", ";", "\t", "|")
_LINES_SEARCHED = 400
MAX_COLUMNS = 5000


@dataclass(frozen=True)
class Table:
    """Cells as text. Rows are indexed by line number, and columns by position."""

    preamble: list[list[str]]
    headers: list[str]
    cells: pd.DataFrame
    separator: str

    def find(self, *names: str) -> int | None:
        """The position of the first of these headers that is there, in any spelling."""
        plain = [plain_name(header) for header in self.headers]
        return next((plain.index(n) for n in map(plain_name, names) if n in plain), None)

    def stated(self, label: str) -> str | None:
        """The cell after a label in the lines above the header."""
        for row in self.preamble:
            for cell, following in pairwise(row):
                if plain_name(cell).startswith(plain_name(label)):
                    return following
        return None


def holds_a_record(row: list[str]) -> bool:
    filled = [cell for cell in row if not is_blank(cell)]
    return any(map(looks_like_date, filled)) or (
        len(filled) > 1 and sum(map(looks_like_number, filled)) > len(filled) / 2
    )


def _split(line: str, separator: str) -> list[str]:
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return []
    return [cell.strip() for cell in cells]


def _width(row: list[str]) -> int:
    return max((n + 1 for n, cell in enumerate(row) if cell), default=0)


def _best_header(rows: list[list[str]], is_record: Callable[[list[str]], bool]) -> tuple[int, int]:
    """How many records follow the line of words that most records follow, and where it is."""
    followers: dict[int, int] = {}
    header = None
    for number, row in enumerate(rows):
        if not _width(row) or row[0].startswith("#"):
            continue
        if is_record(row) and (header is None or _width(rows[header]) > 1):
            if header is not None:
                followers[header] = followers.get(header, 0) + 1
        elif _width(row) > 1 and not (header in followers and _interrupts(row, rows[header or 0])):
            header = number
    return max(((count, -number) for number, count in followers.items()), default=(0, 0))


def _interrupts(row: list[str], header: list[str]) -> bool:
    """Whether a line within a table is a repeated header or a bad record, not a new header."""
    return row == header or any(map(looks_like_number, row))


def find_table(
    text: str,
    is_record: Callable[[list[str]], bool] = holds_a_record,
) -> Table:
    lines = text.split("\n", _LINES_SEARCHED)[:_LINES_SEARCHED]
    split = {sep: [_split(line[:200_000], sep) for line in lines] for sep in _SEPARATORS}
    scores = {sep: _best_header(rows, is_record) for sep, rows in split.items()}
    separator = max(scores, key=lambda sep: (scores[sep][0], _width(split[sep][-scores[sep][1]])))
    records, position = scores[separator][0], -scores[separator][1]
    if not records:
        raise DataError(
            "it is empty."
            if not text.strip()
            else "no table was found. It needs a line of column names, then rows of values."
        )
    rows = split[separator]
    headers, first = rows[position][: _width(rows[position])], position
    if position and _are_units(headers) and _width(rows[position - 1]) >= len(headers):
        first, names = position - 1, rows[position - 1][: _width(rows[position - 1])]
        units = [cell.strip("()[]") for cell in headers] + [""] * len(names)
        headers = [f"{n} ({u})" if u else n for n, u in zip(names, units, strict=False)]
    width = max(len(headers), *map(len, rows[position:]))
    if width > MAX_COLUMNS:
        raise DataError(f"it has {width:,} columns, and the limit is {MAX_COLUMNS:,}.")
    cells = _cells(text, separator, position + 1, width)
    _refuse_unnamed_cells(cells, headers, separator)
    cells = cells.iloc[:, : len(headers)]
    repeated_header = (cells == (rows[position] + [""] * width)[: len(headers)]).all(axis=1)
    is_noise = repeated_header | cells[0].str.startswith("#") | (cells == "").all(axis=1)
    preamble = [re.split(r"\s*[,;\t|]\s*", line.replace('"', "").strip()) for line in lines[:first]]
    return Table(preamble, headers, cells[~is_noise], separator)


def _are_units(cells: list[str]) -> bool:
    filled = [cell.strip("()[]") for cell in cells if cell]
    return sum(conversion(cell) is not None for cell in filled) >= len(filled) / 2


def _cells(text: str, separator: str, skipped: int, width: int) -> pd.DataFrame:
    body = text.split("\n", skipped)[-1]
    try:
        cells = pd.read_csv(
            io.StringIO(body),
            sep=separator,
            names=range(width),
            dtype=str,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=True,
        )
    except pd.errors.ParserError as error:
        if found := re.search(r"in line (\d+), saw (\d+)", str(error)):
            line = int(found[1]) + skipped
            raise DataError(f"line {line} has {found[2]} cells, more than the header.") from None
        raise DataError("a quotation mark is opened and never closed.") from None
    cells.index = pd.RangeIndex(skipped + 1, skipped + 1 + len(cells))
    return cells.fillna("").apply(lambda column: column.str.strip())


def _refuse_unnamed_cells(cells: pd.DataFrame, headers: list[str], separator: str) -> None:
    beyond = cells.iloc[:, len(headers) :].map(looks_like_number).any(axis=1)
    beyond &= ~cells[0].str.startswith("#")
    if beyond.any():
        cause = " If its numbers have decimal commas, save it with semicolons between the cells."
        raise DataError(
            f"line {beyond.idxmax()} has more cells than the header's {len(headers)}."
            + cause * (separator == ",")
        )
