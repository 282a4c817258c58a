"""The best design for one objective, from a few good ones.

A front spreads its designs over all trade-offs, so any one of them is only near the best of its
kind. This closes the gap by differential evolution (Storn and Price 1997), in rounds that each
start from a fresh cloud about the best so far. Its steps follow the cloud and not the bounds, so
a bound that the answer does not touch plays next to no part.

A call of the model costs more than a generation's designs in it do. So a polish is a generator,
which pauses wherever its `score` does, and the designs of several polishes can share one call.
SciPy's differential evolution cannot pause.
"""

from collections.abc import Callable, Generator
from typing import Any, TypeVar

import numpy as np

from skerry.jobs.streams import Stream
from skerry.solve.pareto import Space

T = TypeVar("T")
Pausing = Generator[Any, Any, T]
"""Work that yields each question to the model, is sent the reply, and returns a `T`."""
Score = Callable[[np.ndarray], Pausing[tuple[np.ndarray, np.ndarray]]]
"""From designs, one to a row, to their objective (minimised) and violation (feasible at 0)."""
_POPULATION, _GENERATIONS, _MOST_ROUNDS = 32, 30, 4
_SCALE_FACTORS, _CROSSOVER_RATE = (0.5, 1), 0.9
"""Differential evolution's F, drawn from this range for each generation, and its CR."""
_SETTLED = 1e-4
"""As a share of the objective: a population within it has converged, and a round that gains less
is the last."""
_SPREAD_SHARE, _LEAST_SPREAD = 0.15, 0.02
"""The cloud's standard deviation in each gene: this share of the best one's, plus this."""
_INFEASIBLE = 1e6


def polish(
    score: Score, space: Space, starts: np.ndarray, scale: float, stream: Stream
) -> Pausing[np.ndarray]:
    """To a millionth, it is no worse than the first of `starts`, which are the best first.

    `scale` is the objective's rough size. With no feasible design, the nearest is given.
    """
    is_free = space.upper > space.lower
    if not is_free.any():
        return np.asarray(space.lower)
    free = Space(space.lower[is_free], space.upper[is_free], space.step[is_free])

    def designs(genes: np.ndarray) -> np.ndarray:
        rows = np.tile(space.lower, (len(genes), 1))
        rows[:, is_free] = free.designs(genes)
        return rows

    def merit(rows: np.ndarray) -> Pausing[np.ndarray]:
        objective, violation = yield from score(rows)
        return np.where(violation > 0, _INFEASIBLE * (1 + violation), objective / scale)

    best = starts[0].clip(space.lower, space.upper)
    (best_merit,) = yield from merit(best[None])
    others = free.genes(starts[: _POPULATION // 4, is_free])
    one_unit = free.step / (free.upper - free.lower + free.step)
    for number in range(_MOST_ROUNDS):
        rng, centre = stream.generator(number), free.genes(best[is_free])
        spread = np.maximum(_SPREAD_SHARE * centre + _LEAST_SPREAD, one_unit)
        cloud = (centre + spread * rng.standard_normal((_POPULATION, len(centre)))).clip(0, 1)
        cloud[: len(others)] = others
        found, its_merit = yield from _evolved(lambda genes: merit(designs(genes)), cloud, rng)
        gain = best_merit - its_merit
        if gain > 0:
            best, best_merit = designs(found[None])[0], its_merit
        if number and gain < _SETTLED:
            break
        others = free.genes(best[None, is_free])
    for column in np.flatnonzero(best > space.lower):  # Nobody builds a crumb that gains nothing.
        without = np.where(np.arange(len(best)) == column, space.designs(np.zeros(len(best))), best)
        (its_merit,) = yield from merit(without[None])
        if its_merit <= best_merit + _SETTLED / 100:
            best = without
    return best


def _evolved(
    merit: Callable[[np.ndarray], Pausing[np.ndarray]],
    population: np.ndarray,
    rng: np.random.Generator,
) -> Pausing[tuple[np.ndarray, float]]:
    """The best genes and their merit, by DE/current-to-best/1/bin."""
    merits = yield from merit(population)
    size, length = population.shape
    for _ in range(_GENERATIONS):
        one = rng.integers(size, size=size)
        other = (one + rng.integers(1, size, size)) % size
        towards_the_best = population[merits.argmin()] - population
        steps = towards_the_best + population[one] - population[other]
        mutants = (population + rng.uniform(*_SCALE_FACTORS) * steps).clip(0, 1)
        is_crossed = rng.random(population.shape) < _CROSSOVER_RATE
        is_crossed[np.arange(size), rng.integers(length, size=size)] = True
        trials = np.where(is_crossed, mutants, population)
        tried = yield from merit(trials)
        population = np.where((tried <= merits)[:, None], trials, population)
        merits = np.minimum(tried, merits)
        if merits.std() <= _SETTLED / 10:
            break
    return population[merits.argmin()], merits.min()
