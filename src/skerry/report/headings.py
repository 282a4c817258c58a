"""The name of a column or a quantity, in words and with its unit."""

import re
from functools import cache
from typing import NamedTuple

from skerry import wording

_MONEY = "¤"
_ENDINGS = {
    "thousand_per_day": "k ¤/day", "thousand_per_hour": "k ¤/h", "thousand": "k ¤",
    "million": "M ¤", "billion": "bn ¤", "gwh_per_year": "GWh a year", "gwh_per_day": "GWh/day",
    "mwh_per_day": "MWh/day", "mhz_per_s": "mHz/s", "mhz": "mHz", "nm3_h": "Nm3/h",
    "mvar": "Mvar", "k_m_w": "K m/W", "w_m": "W/m", "seconds": "s", "l": "L", "per_t": "¤/t",
    "per_l": "¤/L", "kwh_per_l": "kWh/L", "t": "t",
}  # fmt: skip
"""Those of results, beside the endings of settings that `wording` knows."""
_WORDS = {
    "co2": "CO2", "npv": "NPV", "lcoe": "LCOE", "irr": "IRR", "pv": "PV", "p50": "P50",
    "p90": "P90", "p99": "99th percentile", "da": "day-ahead", "rt": "real-time", "cvar": "CVaR",
    "rocof": "RoCoF", "sd": "standard deviation", "cv": "coefficient of variation",
    "mae": "mean absolute error", "rmse": "RMS error", "ks": "KS", "min": "lowest",
    "max": "highest", "p5": "5th percentile", "p95": "95th percentile",
    "var5": "edge of the worst 5 %", "cvar5": "mean of the worst 5 %", "flow": "power-flow",
    "t1": "T1", "t2": "T2", "t3": "T3", "t4": "T4", "ta": "TA", "tb": "TB", "qa": "QA", "qb": "QB",
}  # fmt: skip
_WHOLE_NAMES = {
    "at_bound": ("at a bound", ""),
    "cost": ("cost", _MONEY),
    "flow_cost": ("cost in the power flow", _MONEY),
    "saving": ("saving", _MONEY),
    "promised_saving": ("promised saving", _MONEY),
    "mw": ("active power", "MW"),
    "mvar": ("reactive power", "Mvar"),
    "net_million": ("net revenue", "M ¤"),
    "cost_per_t": ("cost of the CO2 avoided", "¤/t"),
    "tree_npv_million": ("NPV on the scenario tree", "M ¤"),
    "real_npv_million": ("NPV on the real days", "M ¤"),
    "judged_npv_million": ("NPV on the days that judge it", "M ¤"),
    "tree_value_million": ("value on the scenario tree", "M ¤"),
    "percent_of_promise": ("share of the promise", "%"),
    "seconds_per_instance": ("time for an instance", "s"),
    "rate": ("farm over cable", ""),
    "whole_days": ("whole days", ""),
    "real_days": ("real days", ""),
    "from_seasonal_days": ("from the seasonal days", ""),
    "running_hours": ("running hours", ""),
    "gross_capacity_factor": ("gross capacity factor", "%"),
    "net_capacity_factor": ("net capacity factor", "%"),
    "wake_loss": ("wake loss", "%"),
    "availability_loss": ("availability loss", "%"),
    "electrical_loss": ("electrical loss", "%"),
}


class Heading(NamedTuple):
    words: str
    unit: str

    def __str__(self) -> str:
        return f"{self.words} ({self.unit})" if self.unit else self.words


@cache
def heading(name: str, currency: str) -> Heading:
    """As `Promised CO2` in `kt`. What stands before a dot, such as a design's name, is kept."""
    owner, _, own = name.rpartition(".")
    if not re.search(r"[^\W\d]", own):  # Such as a rate of 1.5.
        return Heading(name, "")
    words, unit = _WHOLE_NAMES.get(own) or _split(own)
    words = f"{owner}: {words}" if owner else words[:1].upper() + words[1:]
    return Heading(words, unit.replace(_MONEY, currency).strip())


def _split(name: str) -> tuple[str, str]:
    """The longest ending that is a unit, and the words before it."""
    parts = name.split("_")
    for first in range(1, len(parts)):
        ending = "_".join(parts[first:])
        if unit := _ENDINGS.get(ending) or wording.unit_called(ending):
            return _spoken(parts[:first]), unit
    return _spoken(parts), ""


def _spoken(parts: list[str]) -> str:
    words = " ".join(_WORDS.get(part, part) for part in parts).strip()
    return words.replace("day ahead", "day-ahead").replace("real time", "real-time")
