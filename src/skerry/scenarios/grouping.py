"""Grouping paths that are alike, by k-means or by stochastic approximation."""

import warnings
from collections.abc import Sequence

import numpy as np
import xarray as xr
from sklearn.cluster import KMeans, kmeans_plusplus
from sklearn.exceptions import ConvergenceWarning
from threadpoolctl import threadpool_limits

from skerry.scenarios.settings import Reduction

_BATCH, _DAMPING = 50, 30


def features_of(paths: xr.Dataset, names: Sequence[str]) -> np.ndarray:
    """Each variable scaled to weigh the same, whatever its units and its steps in a day."""
    blocks = [paths[name].to_numpy() for name in names]
    return np.hstack([block / (np.sqrt(block.var(axis=0).sum()) or 1) for block in blocks])


def group(
    features: np.ndarray, count: int, method: Reduction, rng: np.random.Generator
) -> np.ndarray:
    """Labels from zero without holes, in rising order of the groups' means."""
    count, seed = min(count, len(features)), int(rng.integers(2**31))
    # One thread, because the order of a threaded sum can move a path across a boundary.
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        if method == "clustering":
            centres = KMeans(count, n_init=1, random_state=seed).fit(features).cluster_centers_
        else:
            centres = _approximated(rng.permutation(features), count, seed)
        used, labels = np.unique(_nearest(features, centres), return_inverse=True)
    return centres[used].mean(axis=1).argsort().argsort()[labels]


def _nearest(features: np.ndarray, centres: np.ndarray) -> np.ndarray:
    parts = np.array_split(features, 1 + len(features) // 10_000)
    norms = (centres**2).sum(axis=1)
    return np.concatenate([(norms - 2 * part @ centres.T).argmin(axis=1) for part in parts])


def _approximated(features: np.ndarray, count: int, seed: int) -> np.ndarray:
    """Each path pulls its nearest node 2 / (30 + visits) of the way, a few paths at a time.

    Nearness is over the whole day. Judged on the first hour alone, later hours average out.
    """
    centres, _ = kmeans_plusplus(features[: max(100 * count, 1000)], count, random_state=seed)
    visits = np.zeros(count)
    for first in range(0, len(features), _BATCH):
        batch = features[first : first + _BATCH]
        members = (_nearest(batch, centres) == np.arange(count)[:, None]).astype(float)
        arrived = members.sum(axis=1)
        step = 2 / (_DAMPING + visits + 2 * arrived)
        centres += step[:, None] * (members @ batch - arrived[:, None] * centres)
        visits += arrived
    return centres
