"""What every reader returns, and how the user's choice of columns applies to it."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from skerry.errors import DataError, SkerryError, suggest
from skerry.readers.options import ColumnChoice, ReadOptions
from skerry.series.units import MEASURES, UNKNOWN, conversion, plain_name, quantity_of


class NeedsSetting(SkerryError):
    """The file cannot be read for sure until the user sets an option, written as `{option}`."""

    def naming(self, setting: Callable[[str], str]) -> str:
        """The message with each option spelt as the user would set it."""
        options = "|".join(ReadOptions.model_fields)
        return re.sub(rf"\{{({options})\}}", lambda match: setting(match[1]), str(self))


@dataclass(frozen=True)
class Column:
    """A variable as the file has it. Its numbers are parsed only if it is wanted."""

    header: str
    name: str
    load: Callable[[], np.ndarray]
    units: str | None = None
    quantity: str | None = None
    height_m: float | None = None


@dataclass(frozen=True)
class Reading:
    """One file's rows, in the file's order."""

    format: str
    times: pd.DatetimeIndex
    """In UTC. A row that cannot be placed in time has NaT."""
    columns: Sequence[Column]
    stamps: str = "start"
    notes: list[str] = field(default_factory=list)


def chosen_columns(reading: Reading, options: ReadOptions) -> list[Column]:
    """The columns that the user wants, with what the user says about them."""
    if options.columns is None:
        if not reading.columns:
            raise DataError("no column holds numbers.")
        names = [column.name for column in reading.columns]
        if twice := [name for name in names if names.count(name) > 1]:
            raise NeedsSetting(
                f"two columns are called {twice[0]}. Rename one, or choose others in {{columns}}."
            )
        return [_described(column, ColumnChoice(), options) for column in reading.columns]
    return [
        _described(
            replace(_find(reading, choice.column or name), name=plain_name(name)), choice, options
        )
        for name, choice in options.columns.items()
    ]


def _find(reading: Reading, wanted: str) -> Column:
    found = [c for c in reading.columns if plain_name(wanted) == plain_name(c.header)]
    found = found or [c for c in reading.columns if plain_name(wanted) == c.name]
    if len(found) > 1:
        raise DataError(f"{len(found)} columns are called {wanted}. Rename all but one.")
    if not found:
        headers = [column.header for column in reading.columns]
        raise DataError(f"no column of numbers is called {wanted}. {suggest(wanted, headers)}")
    return found[0]


def _described(column: Column, choice: ColumnChoice, options: ReadOptions) -> Column:
    spelling = choice.units or column.units or options.units
    way = conversion(spelling) if spelling else None
    units = way.units if way else UNKNOWN
    if choice.quantity and not way:
        raise NeedsSetting(f"the units of {column.header} are not known. Set them in {{columns}}.")
    if choice.quantity and not units.endswith(MEASURES[choice.quantity].units):
        raise DataError(f"{column.header} is in {spelling}, so it cannot be {choice.quantity}.")
    own = column.quantity if choice.units is None else None
    if own is None:
        own = quantity_of(plain_name(column.header), units) or quantity_of(column.name, units)
    stated_height = re.search(r"(\d+)_?m(?!_s|_per)(?:_|$)", plain_name(column.header))
    quantity = choice.quantity or own
    height = choice.height_m or column.height_m or (stated_height and float(stated_height[1]))
    return replace(
        column,
        units=spelling,
        quantity=quantity,
        height_m=height if height and quantity == "wind_speed" else None,
    )
