"""The operator's dispatch against Microgrids.py, on Ouessant.

Microgrids.py has one set and one battery, so the larger systems have no baseline. The series are
Ouessant's where SKERRY_MIRROR has them, and else synthetic.
"""

import os
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from demo import arguments_of
from measure import Benchmark, Work, alone
from ouessant import BATTERY, DIESEL, microgrids_year, ouessant_island

from skerry.studies.portfolio.plan import SEARCH, SIMULATION

DESIGNS, THEIR_DESIGNS = 1000, 20
CASE = "Ouessant" if os.environ.get("SKERRY_MIRROR") else "a synthetic island"
FUEL = {"l_per_kwh": 0.246, "idle_l_per_kw_h": 0.08, "price_per_l": 1}
SET = DIESEL | {"rating_mw": 0.6, "minimum_share": 0.3, "minimum_run_hours": 2, "fuel": FUEL}
CYCLIC = BATTERY | {"start_share": None, "minimum_share": 0.2}
OPERATED = {
    "generators": {"diesel": SET | {"count": 3}},
    "stores": {"battery": CYCLIC, "lake": {"kind": "pumped_hydro", "capacity_mwh": 60}},
    "reserve": {"demand_share": 0.1, "wind_share": 0.5, "solar_share": 0.25},
}
UNLIKE = OPERATED | {"generators": {f"{mw} MW": SET | {"rating_mw": mw} for mw in (0.3, 0.6, 0.9)}}


def hours_of_the_case() -> pd.DataFrame:
    if CASE == "Ouessant":
        profiles = arguments_of(SIMULATION, {}, "references.yaml")["profiles"]
    else:
        profiles = arguments_of(SEARCH, {})["profiles"].isel(time=slice(8760))
    demand = profiles["demand_mw"].sum("load").to_series()
    factors = profiles["capacity_factor"].to_pandas().add_suffix("_cf")
    return factors.assign(demand_kw=773.4 * demand / demand.mean())


def _sizes(count: int) -> np.ndarray:
    """PV, wind and battery."""
    return np.random.default_rng(0).uniform([0, 0, 0.1], [10, 5, 30], (count, 3))


def ours(size: int, **system: Any) -> Work:
    """Gives each design's fuel."""
    island = ouessant_island(hours_of_the_case(), **system)
    rows = np.tile([one.bounds[1] for one in island.capacities], (DESIGNS * size, 1))
    rows[:, :3] = _sizes(len(rows))
    fuel = island.measures.index("fuel_l")

    def work() -> np.ndarray:
        return island.performance(rows, island.years.values())[0, :, fuel]

    work()  # Compiles.
    return work


def theirs(size: int) -> Work:
    hours = hours_of_the_case()
    return lambda: [microgrids_year(hours, *one)[0].gen_fuel for one in _sizes(THEIR_DESIGNS)]


BENCHMARKS = [
    Benchmark(
        "portfolio",
        f"a year of {DESIGNS:,} designs of {CASE}, with one genset and a battery",
        "Microgrids.py",
        ours,
        theirs,
        share=THEIR_DESIGNS / DESIGNS,
        target=800,
        grows="designs",
    ),
    *(
        alone(
            "portfolio",
            f"those designs with {sets}, reserve and two stores",
            partial(ours, **system),
            grows="designs",
        )
        for sets, system in (("three like gensets", OPERATED), ("three unlike gensets", UNLIKE))
    ),
]
