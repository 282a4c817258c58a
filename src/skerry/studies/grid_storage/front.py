"""Cost against losses, by weighted sums and by the projected gradient on the weights."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np
import xarray as xr

from skerry.studies.grid_storage.designer import Design, Designer
from skerry.studies.grid_storage.model import edges_of
from skerry.studies.grid_storage.records import as_dataset
from skerry.studies.grid_storage.settings import StorageSystem

_LEAST_COST_SHARE = 1e-3
"""At the end of least losses, 100 % of the cost still weighs as much as this share of the losses.
Otherwise that end would buy batteries that it does not use."""
_LEAST_SPAN = 1e-5


@dataclass(frozen=True)
class Scale:
    """Puts each objective at 0 at its own end of the front, and at 1 at the other end."""

    best: np.ndarray
    span: np.ndarray
    least_cost_weight: float
    """Per unit of weight on a MWh of losses."""

    def normalised(self, objectives: np.ndarray) -> np.ndarray:
        return np.asarray((objectives - self.best) / self.span)

    def weights(self, loss_weight: float) -> np.ndarray:
        """On cost and on losses in their own units."""
        cost, losses = np.array([1 - loss_weight, loss_weight]) / self.span
        return np.array([max(cost, self.least_cost_weight * losses), losses])


def front_ends(designer: Designer) -> tuple[Design, Design, Scale]:
    """The designs of least cost and of least losses."""
    cheapest = designer.solve(what="The co-design of least cost")
    usual = np.maximum(abs(cheapest.objectives), 1e-3)
    least = _LEAST_COST_SHARE * usual[1] / usual[0]
    leanest = designer.solve((least, 1), what="The co-design of least losses")
    ends = np.array([cheapest.objectives, leanest.objectives])
    span = np.maximum(np.ptp(ends, axis=0), _LEAST_SPAN * usual)
    return cheapest, leanest, Scale(ends.min(axis=0), span, least)


def projected_gradient(
    objectives_at: Callable[[float], np.ndarray], iterations: int
) -> list[float]:
    """The weights on losses that Algorithm 1 of Sharma et al. 2025 visits, from cost alone.

    The gradient of the least weighted sum by its weights is the vector of normalised objectives.
    """
    visited, step = [0.0], iterations**-0.5
    for _ in range(iterations):
        cost, losses = objectives_at(visited[-1])
        # On the simplex of two weights, projection takes half of the excess from each.
        visited.append(float(np.clip(visited[-1] + step * (losses - cost) / 2, 0, 1)))
    return visited


def trace_front(
    problem: xr.Dataset, system: StorageSystem, iterations: list[int]
) -> dict[str, Any]:
    designer = Designer(problem, system)
    cheapest, leanest, scale = front_ends(designer)

    @cache
    def solved(weight: float) -> Design:
        if weight in (0, 1):
            return leanest if weight else cheapest
        what = f"The co-design with a weight of {weight:.3g} on losses"
        return designer.solve(scale.weights(weight), what=what)

    counts = sorted(set(iterations))
    even = {count: [k / (count + 1) for k in range(count + 2)] for count in counts}
    for weight in sorted(set().union(*even.values()), reverse=True):
        solved(weight)
    runs = {("weighted_sum", count): weights for count, weights in even.items()}
    for count in counts:
        visited = projected_gradient(lambda w: scale.normalised(solved(w).objectives), count)
        # It needs the far end for its scale, and so has that end too.
        runs["projected_gradient", count] = [*visited, 1.0]
    rows = [
        ({"method": method, "iterations": count, "loss_weight": weight}, solved(weight))
        for (method, count), weights in runs.items()
        for weight in weights
    ]
    front = as_dataset(rows, designer)
    front.attrs |= {"best": scale.best, "span": scale.span, "least": scale.least_cost_weight}
    return {"front": front, "graph": edges_of(designer.model)}


def scale_of(front: xr.Dataset) -> Scale:
    return Scale(front.attrs["best"], front.attrs["span"], front.attrs["least"])
