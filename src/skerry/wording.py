"""Numbers in words, in the unit that suits their size: for a village and for a country alike."""

from collections.abc import Iterable, Sequence
from functools import cache
from math import floor, isfinite, log10

SIGNIFICANT_DIGITS = 3
Units = Sequence[tuple[float, str]]
"""From the largest down, each unit's size and its name."""

_POWER: Units = ((1e3, "GW"), (1, "MW"), (1e-3, "kW"))
_ENERGY: Units = ((1e6, "TWh"), (1e3, "GWh"), (1, "MWh"), (1e-3, "kWh"))
_MASS: Units = ((1e6, "Mt"), (1e3, "kt"), (1, "t"), (1e-3, "kg"))
_VOLUME: Units = ((1e6, "million L"), (1, "L"))
_MONEY: Units = ((1e9, "bn"), (1e6, "M"), (1e3, "k"), (1, ""))
_SCALES = {"MW": _POWER, "MWh": _ENERGY, "t": _MASS, "L": _VOLUME}
_SMALLEST_IN_A_UNIT = 2
"""Values up to 1.5 MW read better as 1,500 kW than as fractions."""
_ENDINGS = {
    "l_per_kwh": "L/kWh", "l_per_kw_h": "L/h/kW", "kwh_per_l": "kWh/L", "per_l": "¤/L",
    "per_kw_running_hour": "¤/kW/h", "per_start": "¤", "m3_day": "m3/day", "hz_per_s": "Hz/s",
    "ha_per_mw": "ha/MW", "demand_growth": "1/year", "percent_year": "%/year",
    "per_mwh_day": "¤/MWh/day", "per_kw_year": "¤/kW/year", "per_mw_km": "¤/MW/km",
    "mwh_per_mw": "MWh/MW/day", "ohm_per_km": "ohm/km", "kwh_per_m3": "kWh/m3",
    "kg_per_gj": "kg/GJ", "per_kw": "¤/kW", "per_kwh": "¤/kWh", "per_mwh": "¤/MWh",
    "per_km": "¤/km", "per_kg": "¤/kg", "per_t": "¤/t", "fixed": "¤",
    "days_per_year": "days", "mj_m3_k": "MJ/m3/K", "percent_k": "%/K", "kw_m": "kW/m",
    "given_days": "", "price_years": "", "per_year": "1/year",
    "per_k": "1/K", "percent_day": "%/day", "percent": "%", "kg_mwh": "kg/MWh", "kg_h": "kg/h",
    "kg_m3": "kg/m3", "kg_m2": "kg m2", "ohm_km": "ohm/km", "ohm_m": "ohm m", "ohm_m2": "ohm m2",
    "k_m_w": "K m/W", "j_m_k": "J/m/K", "mm2_s": "mm2/s", "rad_s": "rad/s", "m_s": "m/s",
    "w_m2": "W/m2", "m2_a": "m2/A", "discount_rate": "1/year", "interest_rate": "1/year",
    "inflation": "1/year", "mw": "MW", "mwh": "MWh", "kw": "kW", "kwh": "kWh", "gwh": "GWh",
    "mva": "MVA", "kv": "kV", "v": "V", "a": "A", "w": "W", "hz": "Hz", "khz": "kHz", "km": "km",
    "m": "m", "mm": "mm", "m2": "m2", "mm2": "mm2", "m3": "m3", "kg": "kg", "kt": "kt", "c": "°C",
    "k": "K", "deg": "degrees", "pu": "per unit", "ohm": "ohm", "mohm": "mohm", "mh": "mH",
    "mf": "mF", "uf": "µF", "us": "µs", "ms": "ms", "s": "s", "minutes": "minutes",
    "hours": "hours", "days": "days", "months": "months", "years": "years",
}  # fmt: skip
"""The unit that a setting's name ends in. A longer ending stands before those within it."""


@cache
def unit_of(setting: str, currency: str) -> str:
    """From a setting's name. It is empty for shares, counts and choices."""
    if ".correlation." in setting:  # Its keys name what is correlated.
        return ""
    name = "_" + setting.rpartition(".")[2]
    unit = next((unit for ending, unit in _ENDINGS.items() if name.endswith(f"_{ending}")), "")
    return unit.replace("¤", currency)


def unit_called(ending: str) -> str:
    """The unit that is spelt so at the end of a name, with ¤ for the currency. Empty if none is."""
    return _ENDINGS.get(ending, "")


def power(mw: float, error: float = 0) -> str:
    """As `30 kW` or `1.81 GW`. Here and below, `error` is a sampled figure's standard error."""
    return _in_units(mw, error, _POWER)


def energy(mwh: float, error: float = 0) -> str:
    """As `50 kWh` or `40 GWh`."""
    return _in_units(mwh, error, _ENERGY)


def mass(tonnes: float, error: float = 0) -> str:
    """As `10.7 t` or `89.2 kt`."""
    return _in_units(tonnes, error, _MASS)


def volume(litres: float) -> str:
    """As `820 L` or `1.25 million L`."""
    return _in_units(litres, 0, _VOLUME)


def money(amount: float, currency: str, error: float = 0) -> str:
    """As `1.22 bn USD` or `476 ± 12 k GBP`."""
    return f"{_in_units(round(amount, 2), round(error, 2), _MONEY)} {currency}".strip()


def amount(value: float, unit: str) -> str:
    """A value of any unit. One of MW, MWh, t, kg or L is given in the unit that suits it."""
    if unit == "kg":
        return mass(value / 1000)
    if unit in _SCALES:
        return _in_units(value, 0, _SCALES[unit])
    return f"{number(value)} {'set' if (value, unit) == (1, 'sets') else unit}".strip()


def unit_to_suit(largest: float, unit: str) -> tuple[float, str]:
    """For values up to `largest`: a unit's size in the given unit, and its name."""
    units = _SCALES.get(unit, [(1, unit)])
    return next((one for one in units if largest >= _SMALLEST_IN_A_UNIT * one[0]), units[-1])


def per_mwh(price: float, currency: str) -> str:
    """As `62.4 GBP/MWh`."""
    return f"{number(price)} {currency}/MWh"


def number(value: float) -> str:
    """Three significant digits or all the whole ones, without trailing zeros."""
    if not isfinite(value):
        return str(value)
    text = f"{value:z,.{_decimals(value, SIGNIFICANT_DIGITS)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def together(phrases: Iterable[str]) -> str:
    """All of them, as `a, b and c`."""
    *others, last = list(phrases) or [""]
    return f"{', '.join(others)} and {last}" if others else last


def _in_units(value: float, error: float, units: Units) -> str:
    # Rounding comes first, so that 999.9 MW is 1 GW and not 1,000 MW.
    size = float(f"{max(abs(value), error):.{SIGNIFICANT_DIGITS}g}") or 1
    unit, name = next((one for one in units if size >= one[0]), units[-1])
    value, error = value / unit, error / unit
    if not error > 0:
        return f"{number(value)} {name}".strip()
    decimals = min(_decimals(error, 2), _decimals(max(abs(value), error), SIGNIFICANT_DIGITS + 1))
    return f"{value:z,.{decimals}f} ± {error:,.{decimals}f} {name}".strip()


def _decimals(value: float, digits: int) -> int:
    return max(digits - 1 - floor(log10(abs(value))), 0) if value else 0
