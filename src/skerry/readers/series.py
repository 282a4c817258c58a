"""One or many files as a dataset in Skerry's units, with nothing filled in yet."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.errors import DataError
from skerry.readers.csv_series import read_csv_series
from skerry.readers.netcdf import SIGNATURES, read_netcdf
from skerry.readers.options import ReadOptions
from skerry.readers.reading import Column, NeedsSetting, Reading, chosen_columns
from skerry.readers.text import decode, read_bytes
from skerry.readers.timeline import interval_lengths, on_one_axis
from skerry.series.axis import HOUR
from skerry.series.units import MEASURES, UNKNOWN, Conversion, conversion
from skerry.series.variables import as_lines

_USUAL_FILLS = (-999, -999.9, -999.99, -9999, -9999.9, -99999, 99999, -32767, -32768)


@contextmanager
def blaming(name: object, setting: Callable[[str], str]) -> Iterator[None]:
    """Starts any complaint with the file's name, and spells options as the user would set them."""
    try:
        yield
    except NeedsSetting as error:
        raise DataError(f"{name}: {error.naming(setting)}") from None
    except DataError as error:
        raise DataError(f"{name}: {error}") from None
    except OSError as error:
        raise DataError(f"{name}: {error.strerror or error}.") from None


def files_named(paths: Sequence[Path]) -> str:
    return paths[0].name + (f" and {len(paths) - 1} more" if len(paths) > 1 else "")


def read_series(
    paths: Sequence[Path], options: ReadOptions, setting: Callable[[str], str] = str
) -> xr.Dataset:
    """The files joined on a regular UTC axis. The attribute `notes` says what was changed."""
    pieces, lengths, formats = [], [], []
    notes: list[str] = []
    attributes: dict[str, dict[str, Any]] = {}
    for path in paths:
        with blaming(path.name, setting):
            reading = _read(path, options)
            placed = reading.times.notna()
            length = interval_lengths(reading.times[placed], reading.stamps)
            starts = reading.times[placed] - length * int(reading.stamps == "end")
            piece = {}
            for column in chosen_columns(reading, options):
                piece[column.name], described = _converted(column, placed, length, options, notes)
                units = attributes.setdefault(column.name, described)["units"]
                if units != described["units"]:
                    raise DataError(
                        f"{column.header} is in {described['units']}, and in {units} before."
                    )
        pieces.append(pd.DataFrame(piece, starts))
        lengths.append(length)
        formats.append(reading.format)
        notes += reading.notes
        if reading.stamps == "end":
            notes.append("Times marked the ends of their intervals, and were moved to the starts.")
    with blaming(files_named(paths), setting):
        rows = on_one_axis(pieces, lengths, options.duplicates, notes)
    return xr.Dataset(
        {name: ("time", rows[name].to_numpy(), attributes[name]) for name in rows},
        {"time": rows.index},
        {"format": ", ".join(dict.fromkeys(formats)), "notes": as_lines(dict.fromkeys(notes))},
    )


def _read(path: Path, options: ReadOptions) -> Reading:
    with path.open("rb") as file:
        is_netcdf = file.read(4) in SIGNATURES
    if is_netcdf:
        return read_netcdf(path, options)
    return read_csv_series(decode(read_bytes(path)), options)


def _converted(
    column: Column,
    placed: np.ndarray,
    length: pd.TimedeltaIndex,
    options: ReadOptions,
    notes: list[str],
) -> tuple[np.ndarray, dict[str, Any]]:
    if column.name == "time":
        raise NeedsSetting("a variable cannot be called time. Rename it in {columns}.")
    values = column.load()[placed]
    values = np.where(
        np.isin(values, options.missing_values or []) | np.isinf(values), np.nan, values
    )
    has_no_range = not column.quantity or np.isinf(MEASURES[column.quantity].low)
    suspect = values[np.isin(values, _USUAL_FILLS)]
    if options.missing_values is None and has_no_range and len(suspect):
        raise NeedsSetting(
            f"{column.header} holds {suspect[0]:g}, which often marks a missing value. Set "
            f"{{missing_values}} to [{suspect[0]:g}] if it does here, or to [] if it is real."
        )
    way = conversion(column.units or "") or Conversion(column.units or UNKNOWN)
    values = values * way.factor + way.offset
    if way.per_hour:
        values = values / (length / HOUR).to_numpy()
    if way != Conversion(way.units):
        notes.append(f"Converted {column.name} from {column.units} to {way.units}.")
    attributes: dict[str, Any] = {"units": way.units, "quantity": column.quantity or ""}
    if column.height_m:
        attributes["height_m"] = column.height_m
    return values, attributes
