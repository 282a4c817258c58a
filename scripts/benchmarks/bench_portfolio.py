"""The hourly balance of 100 designs over 20 years, against the same rules in plain Python."""

import numpy as np
from demo import arguments_of
from measure import Benchmark, Work

from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import MEASURES
from skerry.studies.portfolio.plan import SEARCH

DESIGNS, PLAIN_DESIGNS = 100, 4


def _case(size: int) -> tuple[Island, np.ndarray]:
    years = {f"inputs.{name}.synthetic.years": 20 for name in ("trade_wind", "sun", "waves")}
    given = arguments_of(SEARCH, years)
    lower, upper = np.array(list(given["bounds"].values())).T
    designs = np.random.default_rng(0).uniform(lower, upper, (DESIGNS * size, len(lower)))
    return Island(given["profiles"], given["sectors"], given["battery"]), designs


def compiled(size: int) -> Work:
    island, designs = _case(size)
    fuel = MEASURES.index("fuel_gwh")
    return lambda: island.performance(designs, island.years.values())[:, :, fuel].T


def plain(size: int) -> Work:
    island, designs = _case(size)
    efficiency = island.battery.efficiency
    years = [
        (island.demand_mw[h].tolist(), island.factors[h].tolist()) for h in island.years.values()
    ]

    def balance(
        capacities: list[float],
        energy: float,
        demand: list[float],
        factors: list[list[float]],
        stored: float,
    ) -> tuple[float, ...]:
        power, plant = energy / island.battery.duration_hours, 0.0
        discharged = excess = unserved = squared = 0.0
        for needed, shares in zip(demand, factors, strict=True):
            surplus = -needed
            for capacity, share in zip(capacities, shares, strict=True):
                surplus += capacity * share
            squared += surplus * surplus
            if surplus > 0:
                charge = min(surplus, power, (energy - stored) / efficiency)
                stored += charge * efficiency
                excess += surplus - charge
            else:
                discharge = min(-surplus, power, stored * efficiency)
                burnt = min(-surplus - discharge, island.plant_mw)
                stored -= discharge / efficiency
                discharged, plant = discharged + discharge, plant + burnt
                unserved += -surplus - discharge - burnt
        return stored, plant, discharged, excess, unserved, squared

    def fuel_gwh(design: list[float], demand: list[float], factors: list[list[float]]) -> float:
        """Finds the year's start from its last weeks, as the compiled balance does."""
        *capacities, energy = design
        tail = -len(demand) // 16
        end = balance(capacities, energy, demand[tail:], factors[tail:], 0.0)[0]
        start = None
        while start != end:
            start = end
            end, plant, *_ = balance(capacities, energy, demand, factors, start)
        return plant / len(demand) * 8.76 / island.sectors.plant.efficiency

    return lambda: [fuel_gwh(d, *year) for d in designs[:PLAIN_DESIGNS].tolist() for year in years]


BENCHMARKS = [
    Benchmark(
        "portfolio",
        "hourly balance of 100 designs over 20 years",
        "a plain Python loop",
        compiled,
        plain,
        share=PLAIN_DESIGNS / DESIGNS,
    )
]
