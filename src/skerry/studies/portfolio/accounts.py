"""From a year's energy to fuel, CO2 and cost."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from skerry.devices.finance import annuity_years
from skerry.studies.portfolio.system_settings import Investment, System

_T_PER_MWH_AT_A_KG_PER_GJ = 3.6 / 1000


class Burnt(NamedTuple):
    """One fuel of one sector, in a year."""

    sector: str
    fuel: str
    mwh: Any
    co2_t: Any
    cost: Any
    """Of the fuel and of its CO2."""


def fuels_burnt(system: System, plant_mwh: Any) -> list[Burnt]:
    """The plant's comes first."""
    plant, on_the_road = system.plant, 1 - system.electric_vehicle_share

    def burnt(sector: str, fuel: str, mwh: Any, kg_per_gj: float, price: float) -> Burnt:
        co2_t = mwh * kg_per_gj * _T_PER_MWH_AT_A_KG_PER_GJ
        return Burnt(
            sector, fuel, mwh, co2_t, mwh * price + co2_t * system.economics.co2_price_per_t
        )

    price = plant.fuel_price_per_mwh or 0
    rows = [burnt("power", "plant fuel", plant_mwh / plant.efficiency, plant.co2_kg_per_gj, price)]
    for name, fuel in system.road_fuels.items():
        mwh = 1000 * fuel.annual_gwh * on_the_road
        rows.append(burnt("road", name, mwh, fuel.co2_kg_per_gj, fuel.price_per_mwh))
    for name, other in system.other_fuels.items():
        mwh = 1000 * other.annual_gwh
        rows.append(burnt(other.sector, name, mwh, other.co2_kg_per_gj, other.price_per_mwh))
    return rows


def yearly_share(investment: Investment, discount_rate: float) -> float:
    """What an investment costs in a year, as a share of itself: the annuity and the upkeep."""
    years = investment.lifetime_years
    annuity = 1 / annuity_years(discount_rate, years)
    return float(annuity + investment.upkeep_percent / 100)


def power_costs(
    system: System, capacities: np.ndarray, sizes: np.ndarray, mwh: Mapping[str, Any]
) -> dict[str, Any]:
    """The power system's costs in a year, by item.

    `capacities` has a row for each technology, and `sizes` those of `balance.Store`.
    """
    battery, plant, cable, rate = system.battery, system.plant, system.cable, system.economics
    rated = [
        *(
            (f"{name} capacity", cost, capacities[row])
            for row, (name, cost) in enumerate(system.technology_costs.items())
        ),
        ("battery charge rating", battery.charge_cost, sizes[1]),
        ("battery discharge rating", battery.discharge_cost, sizes[2]),
        ("plant rating", plant.cost, plant.rating_mw or 0.0),
    ]
    costs = {
        item: 1000 * size * cost.per_kw * yearly_share(cost, rate.discount_rate)
        for item, cost, size in rated
        if cost
    }
    if battery.cost:
        share = yearly_share(battery.cost, rate.discount_rate)
        costs["battery energy"] = 1000 * sizes[0] * battery.cost.per_kwh * share
    return costs | {
        "plant fuel and CO2": fuels_burnt(system, mwh["plant"])[0].cost,
        "plant running": mwh["plant"] * plant.running_cost_per_mwh,
        "import": mwh["import"] * cable.import_price_per_mwh,
        "export": -mwh["export"] * cable.export_price_per_mwh,
    }


def other_costs(system: System, mwh: Mapping[str, Any]) -> dict[str, Any]:
    """What counts towards the annual cost, and not towards the LCOE."""
    return {
        "other fuels and CO2": sum(one.cost for one in fuels_burnt(system, 0)[1:]),
        "unserved demand": mwh["unserved"] * system.economics.unserved_price_per_mwh,
    }
