"""The hourly balance of an island, after EnergyPLAN's technical simulation.

Each hour, a surplus charges the battery and the rest is excess; a deficit is met by the battery,
then by the plant, and the rest goes unserved. There is no foresight. Designs are the inner axis,
so the compiler runs several at once.

numba's cache does not notice changes in other files, so all compiled code stays in this one.
"""

import numpy as np
from numba import njit

TOTALS = ("charge", "discharge", "plant", "excess", "unserved", "squared_mismatch", "stored")
_compiled = njit(cache=True, nogil=True, fastmath={"nnan", "ninf", "nsz"}, error_model="numpy")


@_compiled
def _surplus(demand: float, factors: np.ndarray, capacities: np.ndarray, out: np.ndarray) -> None:
    for design in range(len(out)):
        out[design] = -demand
    for technology in range(len(factors)):
        factor, installed = factors[technology], capacities[technology]
        for design in range(len(out)):
            out[design] += factor * installed[design]


@_compiled
def _cyclic_start(
    demand: np.ndarray,
    factors: np.ndarray,
    capacities: np.ndarray,
    energy: np.ndarray,
    power: np.ndarray,
    efficiency: float,
) -> np.ndarray:
    """The stored energy with which the year ends as it began.

    A year maps its start s to clip(s + drift, low, high), so the fixed point is `high` if the
    drift is upward and `low` if not. Most batteries forget their start within the last weeks.
    """
    hours, designs = len(demand), len(energy)
    surplus, loss = np.empty(designs), 1 / efficiency
    for first in (hours - hours // 16, 0):
        low, high, drift = np.zeros(designs), energy.copy(), np.zeros(designs)
        for hour in range(first, hours):
            _surplus(demand[hour], factors[hour], capacities, surplus)
            for d in range(designs):
                flow = min(max(surplus[d], -power[d]), power[d])
                change = min(flow * efficiency, flow * loss)
                low[d] = min(max(low[d] + change, 0.0), energy[d])
                high[d] = min(max(high[d] + change, 0.0), energy[d])
                drift[d] += change
        if (low == high).all():
            break
    return np.where(drift > 0, high, low)


@_compiled
def balance_year(
    demand: np.ndarray,
    factors: np.ndarray,
    capacities: np.ndarray,
    energy: np.ndarray,
    power: np.ndarray,
    efficiency: float,
    plant_rating: float,
    trace: np.ndarray,
) -> np.ndarray:
    """A year's `TOTALS` by design, in MWh.

    `factors` is by hour and technology, and `capacities` by technology and design. If `trace`
    has rows, it is filled with the running totals at the start and after each hour.
    """
    designs, loss = len(energy), 1 / efficiency
    totals, surplus = np.zeros((len(TOTALS), designs)), np.empty(designs)
    totals[6] = _cyclic_start(demand, factors, capacities, energy, power, efficiency)
    charged, discharged, plant, excess = totals[0], totals[1], totals[2], totals[3]
    unserved, squared, stored = totals[4], totals[5], totals[6]
    if len(trace):
        trace[0] = totals
    for hour in range(len(demand)):
        _surplus(demand[hour], factors[hour], capacities, surplus)
        for d in range(designs):
            spare, short = max(surplus[d], 0.0), max(-surplus[d], 0.0)
            charge = min(min(spare, power[d]), (energy[d] - stored[d]) * loss)
            discharge = min(min(short, power[d]), stored[d] * efficiency)
            burnt = min(short - discharge, plant_rating)
            stored[d] += charge * efficiency - discharge * loss
            charged[d] += charge
            discharged[d] += discharge
            plant[d] += burnt
            excess[d] += spare - charge
            unserved[d] += short - discharge - burnt
            squared[d] += surplus[d] * surplus[d]
        if len(trace):
            trace[hour + 1] = totals
    return totals
