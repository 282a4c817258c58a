"""The columns of a network's five tables."""

from dataclasses import dataclass
from math import inf, nan


@dataclass(frozen=True)
class Column:
    """A column without a default must be filled in every row."""

    default: float | str | None = None
    low: float = 0
    high: float = inf
    is_text: bool = False
    above_low: bool = False


_NAME = Column(is_text=True)
_LABEL = Column("", is_text=True)
_POSITIVE = Column(above_low=True)
_ZERO = Column(0)
_ENDS = {"name": _LABEL, "from_bus": _NAME, "to_bus": _NAME}

TABLES: dict[str, dict[str, Column]] = {
    "buses": {
        "name": _NAME,
        "kind": Column("ac", is_text=True),
        "voltage_kv": Column(high=2000, above_low=True),
        "v_min_pu": Column(0.9, 0.5, 1.5),
        "v_max_pu": Column(1.1, 0.5, 1.5),
        "shunt_mw": _ZERO,
        "shunt_mvar": Column(0, -inf),
        "market": _LABEL,
        "plant": _LABEL,
        "turbine_mw": _ZERO,
        "turbine_mva": Column(nan),
        "x_m": Column(nan, -inf),
        "y_m": Column(nan, -inf),
    },
    "cables": {
        **_ENDS,
        "length_km": _POSITIVE,
        "r_ohm_km": Column(),
        "l_mh_km": _POSITIVE,
        "c_uf_km": _ZERO,
        "rating_mva": _POSITIVE,
        "parallel": Column(1, 1),
        "frequency_hz": Column(50, above_low=True),
    },
    "transformers": {
        **_ENDS,
        "rating_mva": _POSITIVE,
        "r_pu": _ZERO,
        "x_pu": _POSITIVE,
        "tap_ratio": Column(1, 0.5, 1.5),
    },
    "dc_lines": {
        **_ENDS,
        "length_km": _POSITIVE,
        "r_ohm_km": _POSITIVE,
        "poles": Column(2, 1, 2),
        "rating_mw": _POSITIVE,
    },
    # The defaults are MatACDC's station, with the losses of pyflow_acdc's at 220 kV.
    "converters": {
        "name": _LABEL,
        "ac_bus": _NAME,
        "dc_bus": _NAME,
        "rating_mva": _POSITIVE,
        "base_mva": Column(nan, above_low=True),
        "transformer_r_pu": Column(0.0015),
        "transformer_x_pu": Column(0.1121, above_low=True),
        "filter_b_pu": Column(0.0887),
        "reactor_r_pu": Column(0.0001),
        "reactor_x_pu": Column(0.1643, above_low=True),
        "loss_a_mw": Column(1.103),
        "loss_b_pu": Column(0.002328, high=0.1),
        "loss_c_rectifier_pu": Column(0.001987, high=0.1),
        "loss_c_inverter_pu": Column(0.003010, high=0.1),
        "v_min_pu": Column(0.85, 0.5, 1.5),
        "v_max_pu": Column(1.2, 0.5, 1.5),
    },
}

ENDS = {
    "cables": {"from_bus": "ac", "to_bus": "ac"},
    "transformers": {"from_bus": "ac", "to_bus": "ac"},
    "dc_lines": {"from_bus": "dc", "to_bus": "dc"},
    "converters": {"ac_bus": "ac", "dc_bus": "dc"},
}
"""The columns that name buses, and the kind of bus that each needs."""

TURBINE_POWER_FACTOR = 0.95
"""Gives `turbine_mva` where that is empty."""
MAX_BUSES = 5000
