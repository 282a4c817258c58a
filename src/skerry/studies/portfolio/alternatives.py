"""Designs that cost little more than the recommended one, and differ from it as much as they can.

This is modelling to generate alternatives (Brill et al. 1982): each design pushes one aim as far as
a slack on the cost allows, and the most unlike of them are kept.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from skerry.studies.portfolio.accounts import assets_of
from skerry.studies.portfolio.advice import Adviser, Aim, Found
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.polishing import Objective

SPARE_SLACK = 0.004
"""This share of the slack is not used, since the recommended design may yet gain that much."""
_MOST_AIMS = 8
_TIE_BREAK = 0.01
"""The weight of cost beside an aim, each as a share of the recommended design's."""
_DIFFERS = 0.05
"""The least distance between two designs, where each size is a share of the largest found."""


class _Direction(NamedTuple):
    """An amount that an alternative makes as small as it can."""

    name: str
    objective: Objective
    """About 1 for the recommended design, or for one of the largest size."""
    if_it_reaches_zero: str = ""
    """Its name then, if it can be done without."""


def alternatives_to(recommended: Found, adviser: Adviser) -> dict[str, Found]:
    """By name, in the order of their aims."""
    settings, problem = adviser.advice.alternatives, adviser.problem
    cost = float(problem.of(recommended.promised, adviser.cost))
    limits = adviser.limits(adviser.advice.co2_cap_kt)
    dearest = cost + abs(cost) * settings.slack_percent / 100 * (1 - SPARE_SLACK)
    limits[adviser.cost] = min(dearest, limits.get(adviser.cost, dearest))

    def with_cost(direction: _Direction, designs: np.ndarray, promised: np.ndarray) -> np.ndarray:
        costs = problem.of(promised, adviser.cost) / (abs(cost) or 1)
        return direction.objective(designs, promised) + _TIE_BREAK * costs

    directions = list(
        islice(_directions(adviser, recommended), _MOST_AIMS if settings.count else 0)
    )
    aims = [Aim(one.name, partial(with_cost, one), limits) for one in directions]
    found, at_zero = {}, {}
    for direction, best in zip(directions, adviser.best_of_each(aims), strict=True):
        if not best.is_feasible:
            continue
        is_zero = not direction.objective(best.design[None], best.promised[None])
        name = (
            direction.if_it_reaches_zero
            if is_zero and direction.if_it_reaches_zero
            else direction.name
        )
        found[name] = best
        if name != direction.name and adviser.polishes:
            at_zero[name] = _cheapest_without(adviser, direction, best, limits)
    found |= dict(zip(at_zero, adviser.best_of_each([*at_zero.values()]), strict=True))
    return _most_unlike(recommended, found, settings.count)


def _directions(adviser: Adviser, recommended: Found) -> Iterator[_Direction]:
    island, design = adviser.island, recommended.design

    def share(amount: Callable[[np.ndarray], np.ndarray], whole: float = 0) -> Objective:
        whole = whole or float(amount(design[None])[0])
        return lambda designs, _: amount(designs) / whole

    land = np.zeros(len(design))
    technologies = island.system.technologies.values()
    land[: len(technologies)] = [one.land_ha_per_mw for one in technologies]
    if land @ design:
        yield _Direction(
            "least land", share(lambda designs: (designs * land).sum(axis=1)), "no land"
        )
    sized = {
        column: one
        for column, one in enumerate(island.capacities)
        if one.bounds[0] < one.bounds[1] and one.setting.endswith(("capacity_mw", "capacity_mwh"))
    }
    for column, one in sized.items():
        if design[column] > one.bounds[0]:
            yield _Direction(
                f"least {one.part}", share(itemgetter((..., column))), f"no {one.part}"
            )
    if _investment(island, design[None])[0]:
        yield _Direction("least investment", share(partial(_investment, island)))
    if co2_kt := adviser.problem.of(recommended.promised, "co2_kt"):
        yield _Direction(
            "least CO2", lambda _, promised: adviser.problem.of(promised, "co2_kt") / co2_kt
        )
    for column, one in sized.items():
        if design[column] <= one.bounds[0]:
            yield _Direction(f"most {one.part}", share(itemgetter((..., column)), -one.bounds[1]))


def _investment(island: Island, designs: np.ndarray) -> np.ndarray:
    """The first, which no use of a part changes."""
    assets = assets_of(island.system, island.sizes(designs), defaultdict(float))
    return sum((one.first_investment for one in assets), np.zeros(len(designs)))


def _cheapest_without(
    adviser: Adviser, direction: _Direction, found: Found, limits: Mapping[str, float]
) -> Aim:
    """An amount that has reached zero leaves the rest of the design to cost alone."""
    space = adviser.problem.space
    unbuilt = replace(space, upper=np.where(found.design == 0, 0, space.upper))
    return Aim(direction.name, adviser.measure(adviser.cost), limits, unbuilt, start=found)


def _most_unlike(recommended: Found, found: dict[str, Found], count: int) -> dict[str, Found]:
    """Each next one is the furthest from all that are kept already."""
    sizes = np.array([recommended.design, *(one.design for one in found.values())])
    shares = sizes / np.where(sizes.max(axis=0) > 0, sizes.max(axis=0), 1)
    distances, kept = abs(shares[:, None] - shares).sum(axis=2), [0]
    while len(kept) <= count and (nearest := distances[kept].min(axis=0)).max() > _DIFFERS:
        kept.append(int(nearest.argmax()))
    return {name: one for number, (name, one) in enumerate(found.items(), 1) if number in kept}
