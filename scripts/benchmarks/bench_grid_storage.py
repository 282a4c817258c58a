"""A front from one model and warm starts, against a new model and a cold start for each point."""

import numpy as np
import xarray as xr
from demo import arguments_of
from measure import Benchmark, Work

from skerry.studies.grid_storage.designer import Designer
from skerry.studies.grid_storage.front import front_ends
from skerry.studies.grid_storage.plan import FRONT

POINTS, REBUILT = 32, 8
"""The front of K = 30. The baseline solves every fourth point of it."""


def _case(size: int) -> tuple[xr.Dataset, object, list[np.ndarray]]:
    given = arguments_of(FRONT, {})
    problem, system = given["problem"], given["system"]
    problem = problem.isel(hour=np.tile(np.arange(problem.sizes["hour"]), size))
    scale = front_ends(Designer(problem, system))[2]
    return problem, system, [scale.weights(weight) for weight in np.linspace(0, 1, POINTS)]


def ours(size: int) -> Work:
    """Building the model and the first, cold solve are timed too."""
    problem, system, weights = _case(size)

    def work() -> list[float]:
        designer = Designer(problem, system)
        sums = [designer.solve(one).objectives @ one for one in weights]
        return sums[:: POINTS // REBUILT]

    return work


def theirs(size: int) -> Work:
    problem, system, weights = _case(size)
    some = weights[:: POINTS // REBUILT]
    return lambda: [Designer(problem, system).solve(one).objectives @ one for one in some]


BENCHMARKS = [
    Benchmark(
        "grid_storage",
        f"a front of {POINTS} points",
        "rebuilding and solving cold",
        ours,
        theirs,
        share=REBUILT / POINTS,
        target=5,
        grows="hours",
    )
]
