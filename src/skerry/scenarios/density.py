"""Sampling whole days from a kernel density estimate."""

from collections.abc import Iterable

import numpy as np
import xarray as xr
from scipy.special import ndtr, ndtri

_BATCH = 10_000


class DayDensity:
    """A Gaussian kernel density over whole days of several variables.

    Each variable and time of day is first turned into normal scores. A sample is a historical
    day plus noise that has the covariance of those scores, shrunk so that the variance is kept,
    and mapped back through the observed values. So each hour keeps its distribution and its
    bounds, and the noise is as smooth in time and as linked between variables as the data are.
    """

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
        for first in range(0, count, _BATCH):
            batch = values[first : first + _BATCH]
            batch[:] = self._draw(len(batch), rng)
        return self._as_days(values)

    def sample_each(self, generators: Iterable[np.random.Generator]) -> xr.Dataset:
        """A day from each generator, so that a sample does not depend on its neighbours."""
        return self._as_days(np.vstack([self._draw(1, rng) for rng in generators]))

    def _draw(self, count: int, rng: np.random.Generator) -> np.ndarray:
        days, columns = self._sorted.shape
        scores = self._scores[rng.integers(days, size=count)]
        scores += self.bandwidth * (rng.standard_normal((count, len(self._noise))) @ self._noise)
        rank = np.clip(ndtr(scores / np.hypot(1, self.bandwidth)) * days - 0.5, 0, days - 1)
        below = np.minimum(rank.astype(int), days - 2)
        low, high = (self._sorted[below + step, np.arange(columns)] for step in (0, 1))
        return low + (rank - below) * (high - low)

    def _as_days(self, values: np.ndarray) -> xr.Dataset:
        edges = np.cumsum([variable.shape[1] for variable in self._variables.values()])[:-1]
        parts = zip(self._variables.items(), np.split(values, edges, axis=1), strict=True)
        return xr.Dataset(
            {name: (("path", like.dims[1]), part, like.attrs) for (name, like), part in parts}
        )
