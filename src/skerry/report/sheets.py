"""Rows of cells as an Excel file: the same bytes for the same cells, and never a formula."""

import io
import re
import zipfile
from collections.abc import Sequence
from datetime import datetime
from math import isfinite
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from openpyxl import Workbook
from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, Cell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

Row = Sequence[Any]
_UNDATED = datetime(1980, 1, 1)
"""The earliest date that a zip file can hold."""
_LONGEST_TITLE = 28
"""Excel allows 31 letters, and a title that is taken gets a number."""
_NARROWEST, _WIDEST = 14, 48
"""Of a column, in letters."""
_LINE_POINTS = 15
_FORMATS = ((1000, "#,##0"), (10, "0.0"), (1, "0.00"), (0.1, "0.000"))
"""From which size on a number is shown so. The cell keeps all its digits."""
_NOT_IN_XML = re.compile(f"{ILLEGAL_CHARACTERS_RE.pattern}|[\ufffe\uffff]")
_BOLD = Font(name="Calibri", size=11, bold=True)
_WRAPPED = Alignment(wrap_text=True, vertical="top")


class Bold(str):
    """A heading."""


class Sheet(NamedTuple):
    title: str
    rows: list[Row]
    """A row of one cell is a line of prose, which runs across the columns."""
    frozen_rows: int = 0


def as_xlsx(sheets: Sequence[Sheet]) -> bytes:
    """openpyxl would stamp the file and each of its members with the time."""
    book = Workbook()
    book.remove(book.active)
    book.properties.creator = "Skerry"
    book.properties.created = book.properties.modified = _UNDATED
    for sheet in sheets:
        _fill(book.create_sheet(re.sub(r"[^\w ]", " ", sheet.title)[:_LONGEST_TITLE]), sheet)
    dated, undated = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(dated, "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()


def _fill(worksheet: Worksheet, sheet: Sheet) -> None:
    widths = _widths(sheet.rows)
    for number, width in enumerate(widths, 1):
        worksheet.column_dimensions[get_column_letter(number)].width = width
    for number, row in enumerate(sheet.rows, 1):
        worksheet.append([_cell(worksheet, value, len(row) > 1) for value in row])
        if len(row) == 1 < len(widths) and len(str(row[0])) > sum(widths):
            worksheet.merge_cells(None, number, 1, number, len(widths))
            worksheet.cell(number, 1).alignment = _WRAPPED
            # Excel does not fit the height of merged cells by itself.
            lines = 1 + len(str(row[0])) // sum(widths)
            worksheet.row_dimensions[number].height = _LINE_POINTS * lines
    if sheet.frozen_rows:
        worksheet.freeze_panes = f"A{sheet.frozen_rows + 1}"


def _widths(rows: list[Row]) -> list[int]:
    """To fit each column's text. Headings wrap instead."""
    widths = [_NARROWEST] * max(map(len, rows))
    for row in (row for row in rows if len(row) > 1):
        for place, value in enumerate(row):
            if isinstance(value, str) and not isinstance(value, Bold):
                widths[place] = min(max(widths[place], len(value) + 2), _WIDEST)
    return widths


def _cell(worksheet: Worksheet, value: Any, is_in_a_table: bool) -> Cell | None:
    if isinstance(value, bool | np.bool_):
        return Cell(worksheet, value=bool(value))
    if isinstance(value, Real):
        return _number(worksheet, float(value))
    if value is None or value == "":
        return None
    text = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", str(value))
    cell = Cell(worksheet, value=text)
    # openpyxl takes "=1+1" for a formula and "#N/A" for an error.
    cell.data_type = "s"
    if text.startswith(("=", "+", "-", "@")):
        cell.quotePrefix = True  # So that it also stays text when the cell is edited.
    if isinstance(value, Bold):
        cell.font = _BOLD
        if is_in_a_table:
            cell.alignment = _WRAPPED
    return cell


def _number(worksheet: Worksheet, value: float) -> Cell | None:
    if not isfinite(value):
        return None if np.isnan(value) else Cell(worksheet, value=f"{'minus ' * (value < 0)}∞")
    cell = Cell(worksheet, value=value)
    is_plain = value.is_integer() and abs(value) < 10_000  # Such as a year.
    if not is_plain:
        cell.number_format = next((one for size, one in _FORMATS if abs(value) >= size), "General")
    return cell
