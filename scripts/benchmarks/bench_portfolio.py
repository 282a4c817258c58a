"""The hourly balance against plain Python, and the default search.

The case is La Gomera where SKERRY_MIRROR has its data, and else the demo's island over 20 years.
"""

import os
from typing import Any

import numpy as np
from demo import arguments_of
from measure import Benchmark, Work, alone
from plain_balance import TOTALS, PlainYear

from skerry.jobs.streams import Stream
from skerry.solve.search_settings import SearchBudget
from skerry.studies.portfolio.capacities import capacities_of
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.outlook import outlook_on
from skerry.studies.portfolio.plan import SEARCH
from skerry.studies.portfolio.problem import Problem
from skerry.studies.portfolio.search import front_on

DESIGNS, PLAIN_DESIGNS = 200, 4
SEARCHED_YEARS = 2
CASE = "La Gomera" if os.environ.get("SKERRY_MIRROR") else "the demo's island"


def _case() -> dict[str, Any]:
    if CASE == "La Gomera":
        return arguments_of(SEARCH, {"studies.la_gomera.co2_cap_kt": None}, "papers.yaml")
    years = {f"inputs.{name}.synthetic.years": 20 for name in ("trade_wind", "sun", "waves")}
    return arguments_of(SEARCH, {**years, "studies.island.co2_cap_kt": None})


def _designs(size: int) -> tuple[Island, np.ndarray]:
    given = _case()
    lower, upper = np.array([one.bounds for one in capacities_of(given["system"])]).T
    designs = np.random.default_rng(0).uniform(lower, upper, (DESIGNS * size, len(lower)))
    return Island(given["profiles"], given["system"]), designs


def compiled(size: int) -> Work:
    island, designs = _designs(size)

    def work() -> np.ndarray:
        mwh = island.energy_mwh(designs, island.years.values())
        return np.transpose([mwh[name] for name in TOTALS]) / island.year_hours

    work()  # Compiles.
    return work


def plain(size: int) -> Work:
    island, designs = _designs(size)
    years = [PlainYear(island, hours) for hours in island.years.values()]
    return lambda: [
        np.divide(year.totals_mwh(design), len(year.hours))
        for design in designs[:PLAIN_DESIGNS]
        for year in years
    ]


def default_search(size: int) -> Work:
    given = _case()
    island = Island(given["profiles"], given["system"])
    years = list(island.years)[: SEARCHED_YEARS * size]

    def search(budget: SearchBudget) -> np.ndarray:
        problem = Problem(outlook_on(island, years, None), given["goals"])
        return front_on(problem, budget, Stream(seed=1, name="benchmark"))["promised"].to_numpy()

    search(SearchBudget(population=25, generations=2))  # Compiles.
    return lambda: search(SearchBudget())


BENCHMARKS = [
    Benchmark(
        "portfolio",
        f"the technical dispatch of {DESIGNS} designs over 20 years of {CASE}",
        "the same rules in plain Python",
        compiled,
        plain,
        share=PLAIN_DESIGNS / DESIGNS,
        target=200,
        grows="designs",
    ),
    alone(
        "portfolio",
        f"one seed of the default search on {SEARCHED_YEARS} years of {CASE}",
        default_search,
        grows="years",
    ),
]
