"""What is special about each provider's table. Everything else is read as in any table."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from skerry.readers.table import Table


@dataclass(frozen=True)
class Meaning:
    """What a column holds, where its header does not say."""

    name: str | None = None
    units: str | None = None
    quantity: str | None = None
    factor: float = 1.0


@dataclass(frozen=True)
class Layout:
    """A provider's declarations. The user's options come before them."""

    format: str = "table"
    zone: str | None = None
    floor_to: str | None = None
    """For times that mark a moment within their interval."""
    meanings: Mapping[str, Meaning | None] = field(default_factory=dict)
    """By a pattern for the header's plain name. None leaves the column out."""

    def meaning_of(self, plain_header: str) -> Meaning | None:
        patterns = (p for p in self.meanings if re.fullmatch(p, plain_header))
        pattern = next(patterns, None)
        return Meaning() if pattern is None else self.meanings[pattern]


def _pvgis(table: Table) -> Layout | None:
    if table.stated("Radiation database") is None or table.find("time") is None:
        return None
    peak_kw = re.fullmatch(r"\d+(\.\d+)?", table.stated("Nominal power of the PV system") or "")
    power = Meaning("pv_power", "W")
    if peak_kw and float(peak_kw[0]) > 0:
        power = Meaning("pv", "1", "capacity_factor", 1 / (1000 * float(peak_kw[0])))
    meanings = {
        "p": power,
        "g_i": Meaning("plane_irradiance", "W/m2"),
        "g[bdr]_i": Meaning(units="W/m2", quantity=""),
        "t2m": Meaning("temperature", "degC"),
        "ws10m": Meaning("wind_speed", "m/s"),
        "h_sun|int": None,
    }
    return Layout("pvgis", "UTC", floor_to="h", meanings=meanings)


def _wind_toolkit(table: Table) -> Layout | None:
    offset = re.fullmatch(r"[+-]?\d{1,2}", table.stated("Data Timezone") or "")
    return Layout("wind_toolkit", f"UTC{int(offset[0]):+d}") if offset else None


def _caiso(table: Table) -> Layout | None:
    if table.find("INTERVALSTARTTIME_GMT") is None:
        return None
    return Layout("caiso", meanings={"lmp|mc[cel]|mghg|as_.*_prc": Meaning(units="USD/MWh")})


def _eia(table: Table) -> Layout | None:
    if table.find("UTC Timestamp (Interval Ending)") is None:
        return None
    prices = ".*_(lmp|congestion|energy|loss)"
    return Layout("eia", meanings={"hour_number": None, prices: Meaning(units="USD/MWh")})


_PROVIDERS: tuple[Callable[[Table], Layout | None], ...] = (_pvgis, _wind_toolkit, _caiso, _eia)


def layout_of(table: Table) -> Layout:
    return next(filter(None, (provider(table) for provider in _PROVIDERS)), Layout())
