"""An island's profiles and sectors, and what any designs achieve on it."""

from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import xarray as xr

from skerry.devices.battery import Battery
from skerry.studies.portfolio.balance import TOTALS, balance_year
from skerry.studies.portfolio.measures import MEASURES
from skerry.studies.portfolio.settings import Fuel, Sectors

Hours = slice | np.ndarray
"""One year's positions on the time axis."""
STANDARD_YEAR_HOURS = 365 * 24
_KT_PER_GWH_AT_A_KG_PER_GJ = 3600 / 1e6


def _co2_kt(fuels: Iterable[Fuel]) -> float:
    return sum(fuel.annual_gwh * fuel.co2_kg_per_gj for fuel in fuels) * _KT_PER_GWH_AT_A_KG_PER_GJ


class Island:
    """Designs are rows: each technology's MW, then the battery's MWh."""

    def __init__(self, profiles: xr.Dataset, sectors: Sectors, battery: Battery) -> None:
        self.sectors, self.battery = sectors, battery
        electric = sectors.electric_vehicle_share
        road_gwh = sum(fuel.annual_gwh for fuel in sectors.road_fuels.values())
        charging_mwh = 1000 * road_gwh * electric * sectors.electric_vehicle_energy_ratio
        demand = profiles["demand_mw"].to_numpy()
        self.demand_mw = demand * (1 + charging_mwh / STANDARD_YEAR_HOURS / demand.mean())
        self.factors = np.ascontiguousarray(profiles["capacity_factor"])
        self.fuels_co2_kt = (1 - electric) * _co2_kt(sectors.road_fuels.values())
        self.fuels_co2_kt += _co2_kt(sectors.other_fuels.values())
        rating = sectors.plant.rating_mw
        self.plant_mw = float(self.demand_mw.max() if rating is None else rating)
        years, starts = np.unique(profiles["weather_year"], return_index=True)
        stops = [*starts[1:], len(demand)]
        self.years = {int(y): slice(a, b) for y, a, b in zip(years, starts, stops, strict=True)}

    def performance(
        self, designs: np.ndarray, years: Iterable[Hours], threads: int = 1
    ) -> np.ndarray:
        """`MEASURES` by year, design and measure. Yearly amounts are per 365 days."""
        no_trace = np.empty((0, 0, 0))

        def one_year(hours: Hours) -> np.ndarray:
            return self._measures(self._balance(designs, hours, no_trace), designs, hours)

        if threads == 1:
            return np.array([one_year(hours) for hours in years])
        with ThreadPoolExecutor(threads) as pool:
            return np.array(list(pool.map(one_year, years)))

    def hourly(self, designs: np.ndarray, hours: Hours) -> dict[str, np.ndarray]:
        """Flows in MW by hour and design. `stored` is in MWh, and starts before the first hour."""
        trace = np.empty((len(self.demand_mw[hours]) + 1, len(TOTALS), len(designs)))
        self._balance(designs, hours, trace)
        flows = {name: np.diff(trace[:, n], axis=0) for n, name in enumerate(TOTALS[:5])}
        return {**flows, "stored": trace[:, TOTALS.index("stored")]}

    def _balance(self, designs: np.ndarray, hours: Hours, trace: np.ndarray) -> np.ndarray:
        columns = np.array(designs.T, dtype=float, order="C")
        return balance_year(
            self.demand_mw[hours],
            self.factors[hours],
            columns[:-1],
            columns[-1],
            columns[-1] / self.battery.duration_hours,
            float(self.battery.efficiency),
            self.plant_mw,
            trace,
        )

    def _measures(self, totals: np.ndarray, designs: np.ndarray, hours: Hours) -> np.ndarray:
        demand, plant = self.demand_mw[hours], self.sectors.plant
        mean = dict(zip(TOTALS, totals / len(demand), strict=True))
        gwh = STANDARD_YEAR_HOURS / 1000
        fuel_gwh = mean["plant"] * gwh / plant.efficiency
        power_mw = designs[:, -1] / self.battery.duration_hours
        measures = {
            "co2_kt": fuel_gwh * plant.co2_kg_per_gj * _KT_PER_GWH_AT_A_KG_PER_GJ
            + self.fuels_co2_kt,
            "mismatch_mw": np.sqrt(mean["squared_mismatch"]),
            "battery_use_percent": 100 * mean["discharge"] / np.where(power_mw > 0, power_mw, 1),
            "fuel_gwh": fuel_gwh,
            "excess_gwh": mean["excess"] * gwh,
            "unserved_percent": 100 * mean["unserved"] / (demand.mean() or 1),
        }
        return np.column_stack([measures[name] for name in MEASURES])
