"""The table in a text: its cells, without the lines around and among them."""

import io
import re
import warnings
from dataclasses import dataclass, field
from itertools import pairwise

import pandas as pd

from skerry.errors import DataError
from skerry.readers.header import (
    LINES_SEARCHED,
    MAX_LINE_LENGTH,
    IsRecord,
    find_header,
    holds_a_record,
    split_line,
    with_cells_unwrapped,
)
from skerry.readers.numbers import BLANKS, is_blank, looks_like_number, mark_shown_by
from skerry.readers.stamps import looks_like_date
from skerry.series.units import plain_name

_SUMMARY_WORDS = r"(grand )?total|sum|summe|gesamt|mean|average|avg|min|max|count"
MAX_COLUMNS = 5000


@dataclass(frozen=True)
class Table:
    """Cells as text, or as floats where that is sure. Rows go by line, and columns by position."""

    preamble: list[str]
    """The lines above the header."""
    headers: list[str]
    cells: pd.DataFrame
    separator: str
    decimal: str | None = None
    """The decimal mark, if the first rows settle it."""
    footer: list[str] = field(default_factory=list)

    def find(self, *names: str) -> int | None:
        """The position of the first of these headers that is there, in any spelling."""
        plain = [plain_name(header) for header in self.headers]
        return next((plain.index(n) for n in map(plain_name, names) if n in plain), None)

    def has(self, pattern: str) -> bool:
        """Whether any header's plain name holds the pattern."""
        return any(re.search(pattern, plain_name(header)) for header in self.headers)

    @property
    def title(self) -> str:
        return "\n".join(self.preamble)

    def stated(self, label: str) -> str | None:
        """The cell after a label in the lines above the header."""
        for line in self.preamble:
            for cell, following in pairwise(split_line(line, self.separator)):
                if plain_name(cell).startswith(plain_name(label)):
                    return following
        return None

    def text(self, column: int) -> pd.Series:
        return as_text(self.cells[column])

    def sample(self, column: int) -> list[str]:
        """Filled cells from the top of a column and from all along it."""
        cells = self.cells[column]
        spread = pd.concat([cells.iloc[:30], cells.iloc[30 :: max(len(cells) // 31, 1)]])
        return [cell for cell in as_text(spread) if not is_blank(cell)]


def as_text(cells: pd.Series) -> pd.Series:
    if cells.dtype.kind != "f":
        return cells
    codes, numbers = pd.factorize(cells)
    texts = pd.array([*(f"{number:.15g}" for number in numbers), ""], dtype=object)
    return pd.Series(texts[codes], cells.index, dtype=object)


def find_table(text: str, is_record: IsRecord = holds_a_record, typed: bool = False) -> Table:
    """With `typed`, columns of plain numbers are read as floats, which is far quicker."""
    text = with_cells_unwrapped(text)
    header = find_header(text, is_record)
    separator, headers = header.separator, header.names
    *above, body = text.split("\n", header.last_line)
    body, footer = _without_footer(body, separator, is_record)
    top = [split_line(line, separator) for line in body[:MAX_LINE_LENGTH].split("\n", 200)[:200]]
    width = max(len(headers), *map(len, top))
    if width > MAX_COLUMNS:
        raise DataError(f"it has {width:,} columns, and the limit is {MAX_COLUMNS:,}.")
    top = [row for row in top if is_record(row)]
    decimal = next(filter(None, (mark_shown_by(cell) for row in top for cell in row)), None)
    floats = _plain_columns(top, len(headers), decimal or "point") if typed else []
    if not decimal and separator == ";":
        floats = []
    cells = _cells(body, separator, header.last_line, width, floats, decimal)
    names = split_line(above[-1], separator)
    cells = _records_only(cells, names, len(headers), separator)
    return Table(header.preamble, headers, cells, separator, decimal, footer)


def _without_footer(body: str, separator: str, is_record: IsRecord) -> tuple[str, list[str]]:
    """The text up to the last record. A broken record stays, and is refused later."""
    end, footer = len(body), []
    for _ in range(1_100_000):  # A spreadsheet can leave a million empty rows.
        start = body.rfind("\n", 0, end) + 1
        line = body[start:end]
        if line.strip(' \t,;|"'):
            row = [cell for cell in split_line(line, separator) if cell] or [line]
            is_summary = re.match(_SUMMARY_WORDS, row[0], re.I) and not any(
                map(looks_like_date, row)
            )
            is_broken = row[0][0].isdigit() or (
                len(row) > 1 and all(map(looks_like_number, row[1:])) and ":" not in row[0]
            )
            if (is_record(row) or is_broken) and not is_summary and not line.startswith("#"):
                break
            footer.append(line.strip())
        if not start or len(footer) > LINES_SEARCHED:
            break
        end = start - 1
    return body[:end], footer[::-1]


def _plain_columns(rows: list[list[str]], count: int, decimal: str) -> list[int]:
    """Those whose first cells are bare numbers. Leading zeros are left to dates and clocks."""
    plain = re.compile(
        rf"[+-]?(0|[1-9]\d*)({'[.]' if decimal == 'point' else ','}\d+)?([eE][+-]?\d+)?"
    )
    columns = [
        [row[n] for row in rows if n < len(row) and not is_blank(row[n])] for n in range(count)
    ]
    return [n for n, cells in enumerate(columns) if cells and all(map(plain.fullmatch, cells))]


def _cells(
    body: str, separator: str, skipped: int, width: int, floats: list[int], decimal: str | None
) -> pd.DataFrame:
    blanks = [form for word in BLANKS for form in {word, word.upper(), word.title(), "NaN"}]
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            cells = pd.read_csv(
                io.StringIO(body),
                sep=r"\s+" if separator == " " else separator,
                names=range(width),
                dtype={n: float if n in floats else object for n in range(width)},
                decimal="," if decimal == "comma" and separator != "," else ".",
                keep_default_na=False,
                na_values=dict.fromkeys(floats, blanks),
                skip_blank_lines=False,
                skipinitialspace=True,
            )
    except pd.errors.ParserError as error:
        if found := re.search(r"in line (\d+), saw (\d+)", str(error)):
            line = int(found[1]) + skipped
            raise DataError(f"line {line} has more cells than the header.") from None
        raise DataError("a quotation mark is opened and never closed.") from None
    except (ValueError, TypeError):
        if not floats:
            raise DataError("its rows cannot be split into cells.") from None
        return _cells(body, separator, skipped, width, [], decimal)
    if floats and (decimal, separator) == ("comma", ",") and (cells[floats] % 1 > 0).any(axis=None):
        return _cells(body, separator, skipped, width, [], decimal)
    lines = pd.RangeIndex(skipped + 1, skipped + 1 + len(cells))
    columns = {
        n: cells[n].to_numpy() if n in floats else pd.Series(_stripped(cells[n]), lines, object)
        for n in cells
    }
    return pd.DataFrame(columns, lines, copy=False)


def _stripped(cells: pd.Series) -> list[str]:
    try:
        return list(map(str.strip, cells.tolist()))
    except TypeError:  # A row is short of cells.
        return list(map(str.strip, cells.fillna("").tolist()))


def _records_only(
    cells: pd.DataFrame, names: list[str], count: int, separator: str
) -> pd.DataFrame:
    """Without empty rows, comments and repeated headers. Only odd first cells are looked at."""
    first = cells[0].to_numpy()
    if first.dtype.kind == "f":
        suspects = cells[pd.isna(first)]
    else:
        suspects = cells[(first < "$") | (first == names[0])]
    texts = suspects.apply(as_text) if len(suspects) else suspects.astype(object)
    header = (names + [""] * cells.shape[1])[: cells.shape[1]]
    is_noise = (texts == "").all(axis=1) | (texts == header).all(axis=1)
    is_noise |= texts[0].str.startswith("#").astype(bool)
    cells = cells.drop(texts.index[is_noise]) if is_noise.any() else cells
    for n in cells.columns[count:]:
        if stray := [cell for cell in cells[n].unique() if looks_like_number(cell)]:
            cause = (
                " If its numbers have decimal commas, save it with semicolons between the cells."
            )
            raise DataError(
                f"line {(cells[n] == stray[0]).idxmax()} has more cells than the header's {count}."
                + cause * (separator == ",")
            )
    if not len(cells):
        raise DataError("it has a header, but no rows.")
    return cells.iloc[:, :count]
