"""A network: five tables, completed with their defaults and checked."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from skerry.errors import DataError, listing, suggest
from skerry.grid.columns import ENDS, MAX_BUSES, TABLES, TURBINE_POWER_FACTOR, Column


@dataclass(frozen=True, eq=False)
class Network:
    """Each table is indexed by name, and has all of its `columns.TABLES`. See `network_from`."""

    buses: pd.DataFrame
    cables: pd.DataFrame
    transformers: pd.DataFrame
    dc_lines: pd.DataFrame
    converters: pd.DataFrame

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {name: getattr(self, name) for name in TABLES}

    @property
    def turbines(self) -> pd.DataFrame:
        return self.buses[self.buses["turbine_mw"] > 0]

    @property
    def markets(self) -> pd.Series:
        """Each market's name, by the bus at which it buys."""
        return self.buses["market"][self.buses["market"] != ""]

    def areas(self, through: Iterable[str] = tuple(ENDS)) -> pd.Series:
        """For each bus, a number that it shares with all that these tables join it to."""
        pairs = np.vstack([self.tables[name][list(ENDS[name])].to_numpy() for name in through])
        ends = tuple(self.buses.index.get_indexer(side) for side in pairs.T)
        joined = coo_array((np.ones(len(pairs)), ends), (len(self.buses),) * 2)
        return pd.Series(connected_components(joined, directed=False)[1], self.buses.index)

    def only(self, buses: Iterable[str]) -> "Network":
        """These buses, and what lies between them."""
        kept = set(buses)
        between = {
            name: self.tables[name][self.tables[name][list(ends)].isin(kept).all(axis=1)]
            for name, ends in ENDS.items()
        }
        return Network(self.buses[self.buses.index.isin(kept)], **between)

    def as_dataset(self) -> xr.Dataset:
        """A dimension for each table with rows. Columns are `<table>_<column>`; text is coords."""
        data = xr.Dataset()
        for name, table in self.tables.items():
            if table.empty:
                continue
            data.coords[name] = table.index.to_numpy(dtype=str)
            for key in table:
                if TABLES[name][key].is_text:
                    data.coords[f"{name}_{key}"] = (name, table[key].to_numpy(dtype=str))
                else:
                    data[f"{name}_{key}"] = (name, table[key].to_numpy(), {"units": _units(key)})
        return data

    @classmethod
    def from_dataset(cls, data: xr.Dataset) -> "Network":
        return cls(
            **{
                name: pd.DataFrame(
                    {key: data[f"{name}_{key}"].to_numpy() for key in columns if key != "name"},
                    pd.Index(data[name].to_numpy(), dtype=str, name="name"),
                )
                if name in data.dims
                else _completed(name, pd.DataFrame())
                for name, columns in TABLES.items()
            }
        )


def _units(column: str) -> str:
    spelt = {"kv": "kV", "mw": "MW", "mva": "MVA", "mvar": "Mvar", "m": "m", "hz": "Hz"}
    spelt |= {"ohm_km": "ohm/km", "mh_km": "mH/km", "uf_km": "uF/km", "km": "km"}
    return next((units for end, units in spelt.items() if column.endswith(f"_{end}")), "1")


def network_from(tables: Mapping[str, Any]) -> Network:
    """From DataFrames or lists of rows. Only `buses` is needed. The first fault is named."""
    for name in tables:
        if name not in TABLES:
            raise DataError(f"A network has no table {name}. {suggest(name, TABLES)}")
    whole = {name: _completed(name, pd.DataFrame(tables.get(name, []))) for name in TABLES}
    buses, converters = whole["buses"], whole["converters"]
    if not 2 <= len(buses) <= MAX_BUSES:
        raise DataError(f"A network needs 2 to {MAX_BUSES:,} buses, and has {len(buses):,}.")
    buses["kind"] = buses["kind"].str.lower()
    buses["turbine_mva"] = buses["turbine_mva"].fillna(buses["turbine_mw"] / TURBINE_POWER_FACTOR)
    converters["base_mva"] = converters["base_mva"].fillna(converters["rating_mva"])
    _refuse("buses", ~buses["kind"].isin(["ac", "dc"]), "should be of the kind ac or dc")
    _refuse("buses", buses["turbine_mva"] < buses["turbine_mw"], "has turbine_mva below turbine_mw")
    in_use = (buses["turbine_mw"] > 0) | (buses["market"] != "")
    _refuse("buses", in_use & (buses["kind"] == "dc"), "is DC, so it can hold no turbine or market")
    for name in ("buses", "converters"):
        table = whole[name]
        _refuse(name, table["v_min_pu"] > table["v_max_pu"], "has v_min_pu above v_max_pu")
    for name, column in (("cables", "parallel"), ("dc_lines", "poles")):
        _refuse(name, whole[name][column] % 1 != 0, f"needs a whole number under {column}")
    for name in ENDS:
        _join(name, whole[name], buses)
    network = Network(**whole)
    areas = network.areas()
    if len(apart := areas.index[areas != areas.mode()[0]]):
        raise DataError(
            f"buses: nothing joins {listing(apart)} to the rest of the network. "
            "Add the missing connection, or remove what dangles."
        )
    return network


def _refuse(table: str, faulty: pd.Series, complaint: str) -> None:
    if faulty.any():
        more = f" So it is with {listing(faulty.index[faulty][1:], 5)}." * int(faulty.sum() > 1)
        raise DataError(f"{table}: {faulty.index[faulty][0]} {complaint}.{more}")


def _completed(name: str, given: pd.DataFrame) -> pd.DataFrame:
    columns = TABLES[name]
    for key in given:
        if key not in columns:
            raise DataError(f"{name}: {key} is not a column. {suggest(key, columns)}")
    table = given.reindex(columns=list(columns))
    for key, column in columns.items():
        if column.default is None and key not in given and len(given):
            raise DataError(f"{name}: the column {key} is missing.")
        cells = table[key]
        table[key] = (
            cells.astype(object).fillna("").astype(str) if column.is_text else cells.astype(float)
        )
    if name in ENDS:
        first, second = (table[end] for end in ENDS[name])
        table["name"] = table["name"].where(table["name"] != "", first + "-" + second)
    elif (table["name"] == "").any():
        raise DataError(f"{name}: row {np.argmax(table['name'] == '') + 1} has no name.")
    table = table.set_index("name")
    twice = pd.Series(table.index.str.casefold().duplicated(), table.index)
    _refuse(name, twice, "is there twice")
    for key in table:
        table[key] = _filled(name, key, table[key], columns[key])
    return table


def _filled(table: str, key: str, cells: pd.Series, column: Column) -> pd.Series:
    empty = cells == "" if column.is_text else cells.isna()
    if column.default is None:
        _refuse(table, empty, f"has no {key}")
    if not column.is_text:
        low = cells <= column.low if column.above_low else cells < column.low
        span = f"{'above' if column.above_low else 'of at least'} {column.low:g}"
        span += f" and at most {column.high:g}" * (column.high < np.inf)
        _refuse(table, low | (cells > column.high), f"needs a {key} {span}")
    return cells.mask(empty, column.default) if empty.any() else cells


def _join(name: str, table: pd.DataFrame, buses: pd.DataFrame) -> None:
    """Spells each end as its bus is spelt, and checks that the two can be joined."""
    spelt = {bus.casefold(): bus for bus in buses.index}
    for end, kind in ENDS[name].items():
        for row, bus in table[end].items():
            if bus.casefold() not in spelt:
                raise DataError(
                    f"{name}: {row} has {bus} as its {end}, which is not a bus. "
                    f"{suggest(bus, buses.index)}"
                )
        table[end] = table[end].str.casefold().map(spelt).astype(str)
        wrong = table[end].map(buses["kind"]) != kind
        _refuse(name, wrong, f"needs a bus of the kind {kind} as its {end}")
    first, second = (table[end] for end in ENDS[name])
    _refuse(name, first == second, "starts and ends at the same bus")
    if name in ("cables", "dc_lines"):
        unequal = first.map(buses["voltage_kv"]) != second.map(buses["voltage_kv"])
        _refuse(name, unequal, "joins buses of different voltage_kv")
        pairs = pd.Series([frozenset(p) for p in zip(first, second, strict=True)], table.index)
        unnamed = table.index == first + "-" + second
        advice = "joins the same buses as an earlier row. If both exist, name each"
        _refuse(name, pairs.duplicated() & unnamed, advice)
