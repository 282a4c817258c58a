"""A check of the compiled balance's hourly flows, in plain NumPy."""

import numpy as np

from skerry.solve.checks import largest_residual
from skerry.studies.portfolio.island import Hours, Island

_DESIGNS_AT_ONCE = 32


def check_designs(island: Island, designs: np.ndarray) -> float:
    """The largest violation, in MW or MWh, in any hour of any year of any design."""
    tolerance = 1e-6 * max(island.demand_mw.max(), designs.max())
    return max(
        largest_residual(violations(island, some, hours), tolerance, f"The balance of {year}")
        for year, hours in island.years.items()
        for some in np.array_split(designs, -(-len(designs) // _DESIGNS_AT_ONCE))
    )


def violations(island: Island, designs: np.ndarray, hours: Hours) -> dict[str, float]:
    flows = island.hourly(designs, hours)
    charge, discharge, stored = flows["charge"], flows["discharge"], flows["stored"]
    energy_mwh = designs[:, -1]
    supply = island.factors[hours] @ designs[:, :-1].T + discharge + flows["plant"]
    use = island.demand_mw[hours, None] - flows["unserved"] + charge + flows["excess"]
    change = island.battery.energy_change_mwh(charge, discharge, 1)
    amounts = {
        "the energy balance": abs(supply - use),
        "the battery's balance": abs(np.diff(stored, axis=0) - change),
        "the battery's end against its start": abs(stored[-1] - stored[0]),
        "the battery's capacity": stored - energy_mwh,
        "the battery's power": charge + discharge - energy_mwh / island.battery.duration_hours,
        "the plant's rating": flows["plant"] - island.plant_mw,
        "a flow's sign": -min(flow.min() for flow in flows.values()),
    }
    return {rule: float(np.max(amount)) for rule, amount in amounts.items()}
