"""The nominal and the robust search."""

import numpy as np
import xarray as xr

from skerry.devices.battery import Battery
from skerry.errors import DataError, SolveError, listing
from skerry.jobs.streams import Stream
from skerry.solve import pareto
from skerry.solve.search_settings import SearchSettings
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import MEASURES, OBJECTIVES, WORSE, worst_of
from skerry.studies.portfolio.settings import Sectors

_ROUNDING_PERCENT = 1e-9


def search_front(
    profiles: xr.Dataset,
    sectors: Sectors,
    battery: Battery,
    bounds: dict[str, tuple[float, float]],
    max_unserved_percent: float,
    settings: SearchSettings,
    robust: bool,
    nominal_year: int | None,
    stream: Stream,
    threads: int,
) -> xr.Dataset:
    """The Pareto front over all weather years if `robust`, and else over the nominal one."""
    island = Island(profiles, sectors, battery)
    if nominal_year is not None and nominal_year not in island.years:
        raise DataError(
            f"nominal_year is {nominal_year}, but the data cover {listing(island.years, 50)}."
        )
    seen = list(island.years) if robust else [nominal_year or max(island.years)]

    def promised(designs: np.ndarray) -> np.ndarray:
        return worst_of(island.performance(designs, [island.years[y] for y in seen], threads))

    def evaluate(designs: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        worst = promised(designs)
        unserved = worst[:, [MEASURES.index("unserved_percent")]]
        return (worst * WORSE)[
            :, : len(OBJECTIVES)
        ], unserved - max_unserved_percent - _ROUNDING_PERCENT

    lower, upper = np.array(list(bounds.values()), dtype=float).T
    front = pareto.search(evaluate, lower, upper, settings, stream.generator())
    if front.violation > 0:
        raise SolveError(
            f"No design was found that serves the demand: the best leaves "
            f"{front.violation + max_unserved_percent:.3g} % unserved in its worst year, and "
            f"max_unserved_percent is {max_unserved_percent:g}. Raise that, plant.rating_mw or "
            "the capacities' upper bounds."
        )
    return xr.Dataset(
        {
            "capacity": (("design", "column"), front.designs),
            "promised": (("design", "measure"), promised(front.designs)),
        },
        {"column": list(bounds), "measure": list(MEASURES), "year_seen": seen},
        {"solver": "pymoo NSGA-II", "solver_status": f"{settings.generations} generations"},
    )
