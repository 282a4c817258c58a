"""Multi-objective search with pymoo's NSGA-II, and picking a point of its front."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from skerry.solve.search_settings import SearchSettings

Evaluate = Callable[[np.ndarray], tuple[np.ndarray, np.ndarray]]
"""From designs, one to a row, to their objectives (minimised) and violations (feasible at 0)."""
log = logging.getLogger("skerry")


@dataclass(frozen=True)
class Front:
    """The non-dominated feasible designs, or else the one that comes nearest to feasible."""

    designs: np.ndarray
    objectives: np.ndarray
    violation: float


def search(
    evaluate: Evaluate,
    lower: np.ndarray,
    upper: np.ndarray,
    settings: SearchSettings,
    rng: np.random.Generator,
) -> Front:
    """Each generation is evaluated in one call. A variable whose bounds meet is held there."""
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.core.problem import Problem
    from pymoo.optimize import minimize

    free = upper > lower
    objectives, violations = evaluate(lower[None])
    if not free.any():
        return Front(lower[None], objectives, float(violations.clip(min=0).sum()))

    def completed(chosen: np.ndarray) -> np.ndarray:
        designs = np.tile(lower, (len(chosen), 1))
        designs[:, free] = chosen
        return designs

    class Designs(Problem):
        def _evaluate(self, x: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"], out["G"] = evaluate(completed(x))

    def show_progress(algorithm: Any) -> None:
        if algorithm.n_gen % 25 == 0:
            log.info("Generation %d of %d", algorithm.n_gen, settings.generations)

    problem = Designs(
        n_var=int(free.sum()),
        n_obj=objectives.shape[1],
        n_ieq_constr=violations.shape[1],
        xl=lower[free],
        xu=upper[free],
    )
    best = minimize(
        problem,
        NSGA2(pop_size=settings.population, return_least_infeasible=True),
        ("n_gen", settings.generations),
        seed=int(rng.integers(2**31)),
        callback=show_progress,
    ).opt
    order = np.lexsort(best.get("F").T[::-1])
    return Front(completed(best.get("X"))[order], best.get("F")[order], float(best.get("CV").max()))


def compromise(objectives: np.ndarray) -> int:
    """The row nearest to the ideal point, with each objective scaled to its range."""
    spread = np.ptp(objectives, axis=0)
    scaled = (objectives - objectives.min(axis=0)) / np.where(spread > 0, spread, 1)
    return int(np.argmin((scaled**2).sum(axis=1)))
