"""A check of the compiled balance's hourly flows, in plain NumPy."""

import numpy as np

from skerry.devices.battery import Battery
from skerry.solve.checks import largest_residual
from skerry.studies.portfolio.island import Hours, Island

_DESIGNS_AT_ONCE = 16


def check_designs(island: Island, designs: np.ndarray, year: int) -> float:
    """The largest violation, in MW or MWh, in any hour of the year of any design."""
    tolerance = 1e-6 * max(island.demand_mw.max(), designs.max(), island.fleet.sizes.max(), 1)
    hours, what = island.years[year], f"The balance of {year}"
    return max(
        largest_residual(violations(island, some, hours), tolerance, what)
        for some in np.array_split(designs, -(-len(designs) // _DESIGNS_AT_ONCE))
    )


def violations(island: Island, designs: np.ndarray, hours: Hours) -> dict[str, float]:
    flows, grid, fleet = island.hourly(designs, hours), island.grid, island.fleet
    capacities, sizes = island.parts(designs)
    plant, vehicles = flows["plant"], island.system.vehicles
    others = island.factors[hours] @ capacities + island.must_run_mw[hours, None]
    supply = others + plant + flows["import"] + flows["discharge"] + flows["fleet_discharge"]
    use = flows["charge"] + flows["fleet_charge"] + flows["export"] + flows["excess"]
    use += island.demand_mw[hours, None] - flows["unserved"]
    headroom = grid.plant_mw - plant
    totals = island.energy_mwh(designs, [hours])
    amounts = {
        "the energy balance": abs(supply - use),
        "the plant's rating": -headroom,
        "the plant's minimum": grid.minimum_mw - plant,
        "the stabilisation share": np.minimum(
            grid.stabilisation_share * (plant + others) - plant, headroom
        ),
        "the plant's use before demand goes unserved": np.minimum(flows["unserved"], headroom),
        "the export limit": flows["export"] - grid.export_mw,
        "the import limit": flows["import"] - grid.import_mw,
        "a flow's sign": -min(flow.min() for flow in flows.values()),
        "a yearly total": max(
            abs(flow.mean(axis=0) - totals[name] / island.year_hours).max()
            for name, flow in flows.items()
            if not name.endswith("stored")
        ),
    }
    stores = [("the battery's", "", sizes, island.system.battery.efficiencies, 1.0, 0.0)]
    if fleet.sizes[0]:
        efficiencies = vehicles.charge_efficiency, vehicles.to_grid_efficiency
        duties = fleet.plugged_in[hours, None], fleet.driving_mw[hours, None]
        stores.append(("the vehicles'", "fleet_", fleet.sizes, efficiencies, *duties))
    for whose, prefix, (full, charger, discharger), efficiencies, plugged_in, driving in stores:
        charge, discharge, stored = (flows[prefix + n] for n in ("charge", "discharge", "stored"))
        way_in, way_out = (Battery(duration_hours=1, efficiency=one) for one in efficiencies)
        change = way_in.energy_change_mwh(charge, 0, 1) + way_out.energy_change_mwh(0, discharge, 1)
        amounts |= {
            f"{whose} balance": abs(np.diff(stored, axis=0) - change + driving),
            f"{whose} end against the start": abs(stored[-1] - stored[0]),
            f"{whose} capacity": stored - full,
            f"{whose} charge rating": charge - charger * plugged_in,
            f"{whose} discharge rating": discharge - discharger * plugged_in,
        }
    return {rule: float(np.max(amount)) for rule, amount in amounts.items()}
