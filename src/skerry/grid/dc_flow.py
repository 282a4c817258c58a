"""The exact power flow of an offshore DC grid, for many instants at once."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from skerry.errors import SolveError
from skerry.grid.offshore import OffshoreGrid

_SETTLED_KV, _MOST_STEPS, _LEAST_OHM = 1e-9, 200, 1e-6


@dataclass(frozen=True)
class DcFlow:
    """Arrays by bus or cable, and then by instant."""

    voltage_kv: np.ndarray
    wind_mw: np.ndarray
    landed_mw: np.ndarray
    sent_mw: np.ndarray
    """At the sending end, and positive from a cable's first end to its second."""


def dc_power_flow(
    grid: OffshoreGrid,
    cable_mw: np.ndarray,
    wind_mw: np.ndarray,
    landed_mw: np.ndarray,
    slack: Literal["farms", "landings"],
) -> DcFlow:
    """Solves P = V (G V), with the highest voltage of each island at its limit.

    The `slack` side of each island is scaled so as to balance it. Each step turns powers into
    currents and those into voltages, and shrinks the error by about the share that is lost.
    """
    built, shape, farms = cable_mw > 0, wind_mw.shape[1:], len(grid.farms)
    live = grid.only(built)
    siemens = cable_mw[built] / np.maximum(live.ohm_mw, _LEAST_OHM * cable_mw[built])
    incidence, islands = live.incidence, live.islands()
    together = (islands[:, None] == islands) * 1.0
    # Each island is earthed through all its buses, which takes no current once it balances.
    earth = together * siemens.max(initial=1)
    ohms = np.linalg.inv(incidence.T * siemens @ incidence + earth)
    asked = np.concatenate([wind_mw, -landed_mw]).reshape(len(islands), -1)
    is_slack = ((np.arange(len(islands)) < farms) == (slack == "farms"))[:, None]
    voltage = np.full(asked.shape, float(grid.voltage_kv))
    for _ in range(_MOST_STEPS):
        current = asked / voltage
        free, fixed = together @ (current * is_slack), together @ (current * ~is_slack)
        scale = np.divide(-fixed, free, out=np.zeros_like(free), where=free != 0)
        current *= np.where(is_slack, scale, free != 0)
        rise, before = ohms @ current, voltage.copy()
        for island in set(islands):
            its = islands == island
            voltage[its] = rise[its] - rise[its].max(axis=0) + grid.voltage_kv
        if abs(voltage - before).max() < _SETTLED_KV or voltage.min() <= 0:
            break
    if not abs(voltage - before).max() < _SETTLED_KV:
        bus = grid.buses[int(voltage.min(axis=1).argmin())]
        raise SolveError(f"The DC power flow has no solution: the voltage at {bus} collapses.")
    sent = np.zeros((len(built), asked.shape[1]))
    sent[built] = siemens[:, None] * (incidence @ rise) * voltage[live.ends].max(axis=1)
    power = (voltage * current).reshape(-1, *shape)
    return DcFlow(
        voltage.reshape(-1, *shape), power[:farms], -power[farms:], sent.reshape(-1, *shape)
    )
