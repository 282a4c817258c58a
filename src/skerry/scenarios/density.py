"""Sampling whole days from kernel density estimates.

Each variable and time of day is first turned into normal scores, and a sample is mapped back
through the observed values. So each hour keeps its distribution, and with it its physical bounds.
"""

from collections.abc import Iterable
from math import gcd

import numpy as np
import xarray as xr
from scipy.special import ndtr, ndtri

from skerry.scenarios.settings import Sampling

_NARROWEST = 0.02
"""The least width of a conditioning kernel, in scores. At zero no day would be near enough."""


class DayDensity:
    """A Gaussian kernel density over whole days of several variables.

    A sample is a historical day plus noise that has the covariance of the scores, shrunk so that
    the variance is kept. So the noise is as smooth in time and as linked between variables as the
    data are.
    """

    _batch = 10_000

    def __init__(self, days: xr.Dataset, bandwidth: float | None = None) -> None:
        self._variables = {str(name): variable for name, variable in days.data_vars.items()}
        observed = np.hstack([variable.to_numpy() for variable in self._variables.values()])
        count = len(observed)
        self.bandwidth = count**-0.2 if bandwidth is None else bandwidth
        # Ties, such as calm hours, are ranked in one fixed shuffled order, not by the calendar.
        shuffled = observed[np.random.default_rng(0).permutation(count)]
        ranks = shuffled.argsort(axis=0, kind="stable").argsort(axis=0)
        self._sorted = np.sort(observed, axis=0)
        self._scores = ndtri((ranks + 0.5) / count)
        self._noise = np.linalg.qr(self._scores, mode="r") / np.sqrt(count)

    def sample(self, count: int, rng: np.random.Generator) -> xr.Dataset:
        """Days along the dimension `path`."""
        values = np.empty((count, self._sorted.shape[1]))
        for first in range(0, count, self._batch):
            batch = values[first : first + self._batch]
            batch[:] = self._values(self._draw(len(batch), rng))
        return self._as_days(values)

    def sample_each(self, generators: Iterable[np.random.Generator]) -> xr.Dataset:
        """A day from each generator, so that a sample does not depend on its neighbours."""
        return self._as_days(self._values(np.vstack([self._draw(1, rng) for rng in generators])))

    def _draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        scores = self._scores[rng.integers(len(self._scores), size=count)]
        scores += self.bandwidth * (rng.standard_normal((count, len(self._noise))) @ self._noise)
        return scores / np.hypot(1, self.bandwidth)

    def _values(self, scores: np.ndarray) -> np.ndarray:
        days, columns = self._sorted.shape
        rank = np.clip(ndtr(scores) * days - 0.5, 0, days - 1)
        below = np.minimum(rank.astype(int), days - 2)
        low, high = (self._sorted[below + step, np.arange(columns)] for step in (0, 1))
        return low + (rank - below) * (high - low)

    def _as_days(self, values: np.ndarray) -> xr.Dataset:
        edges = np.cumsum([variable.shape[1] for variable in self._variables.values()])[:-1]
        parts = zip(self._variables.items(), np.split(values, edges, axis=1), strict=True)
        return xr.Dataset(
            {name: (("path", like.dims[1]), part, like.attrs) for (name, like), part in parts}
        )


class ConditionalDensity(DayDensity):
    """A day drawn step by step, each step from the historical days that are like the path so far.

    This is Algorithm 3 of Sharma et al. 2025. A step holds all the variables over one period of
    the coarsest. A Markov path weighs the days by its last step, and any other by all its steps.
    The kernel's width follows the weighted spread and, unless it is given, the effective number
    of days.
    """

    _batch = 500

    def __init__(self, days: xr.Dataset, markov: bool, bandwidth: float | None = None) -> None:
        super().__init__(days, bandwidth)
        self._markov, self._width = markov, bandwidth
        sizes = [variable.shape[1] for variable in self._variables.values()]
        step = np.concatenate([np.arange(size) * gcd(*sizes) // size for size in sizes])
        self._steps = [np.flatnonzero(step == number) for number in range(gcd(*sizes))]

    def _draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        drawn = np.empty((count, self._scores.shape[1]))
        log_weights = np.zeros((count, len(self._scores)), dtype=np.float32)
        for columns in self._steps:
            known = self._scores[:, columns]
            powers = np.hstack([known, known**2]).astype(np.float32)
            log_weights -= log_weights.max(axis=1, keepdims=True)
            # Cut off where single precision would turn slow on numbers too small to matter.
            weights = np.exp(np.maximum(log_weights, -30))
            running = weights.cumsum(axis=1)
            total = running[:, -1:]
            mean, square = np.hsplit(weights @ powers / total, 2)
            width = self._width
            if width is None:
                effective = total**2 / np.einsum("ij,ij->i", weights, weights)[:, None]
                width = effective ** (-1 / (len(columns) + 4))
            spread = width * np.sqrt((square - mean**2).clip(min=0))
            chosen = (running >= rng.random((count, 1), dtype=np.float32) * total).argmax(axis=1)
            point = known[chosen] + spread * rng.standard_normal(mean.shape)
            drawn[:, columns] = mean + (point - mean) / np.hypot(1, width)
            sharpness = np.maximum(spread, _NARROWEST) ** -2
            likeness = np.hstack([point * sharpness, -sharpness / 2]).astype(np.float32) @ powers.T
            log_weights = likeness if self._markov else log_weights + likeness
        return drawn


def density_of(days: xr.Dataset, sampling: Sampling) -> DayDensity:
    if sampling.sampler == "whole_days":
        return DayDensity(days, sampling.bandwidth)
    return ConditionalDensity(days, sampling.sampler == "markov", sampling.bandwidth)
