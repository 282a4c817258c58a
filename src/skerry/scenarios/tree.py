"""Reducing sampled days to a two-stage scenario tree."""

import warnings
from collections.abc import Sequence

import numpy as np
import xarray as xr
from sklearn.cluster import KMeans
from sklearn.exceptions import ConvergenceWarning
from threadpoolctl import threadpool_limits


def cluster_tree(
    paths: xr.Dataset,
    known_first: Sequence[str],
    split_later_by: Sequence[str],
    keep_extremes: Sequence[str],
    branches: tuple[int, int],
    rng: np.random.Generator,
) -> xr.Dataset:
    """Nested k-means. A node is the mean of its paths, so that expected values are kept.

    A mean never reaches the highs that size equipment, so a variable in `keep_extremes` takes
    the values of one typical path of the node.

    The variables in `known_first` lie along `branch`, and all others along `leaf`, which has a
    `probability` and the number of its `parent` branch. Paths that are alike give fewer nodes.
    """
    parents = _clusters(_features(paths, known_first), branches[0], rng)
    later = _features(paths, split_later_by)
    leaves = np.empty_like(parents)
    parent_of_leaf: list[int] = []
    for branch in range(parents.max() + 1):
        members = np.flatnonzero(parents == branch)
        children = _clusters(later[members], branches[1], rng)
        leaves[members] = children + len(parent_of_leaf)
        parent_of_leaf += [branch] * (children.max() + 1)
    tree = xr.Dataset(
        {
            "probability": ("leaf", np.bincount(leaves) / len(leaves)),
            "parent": ("leaf", parent_of_leaf),
        }
    )
    for name, variable in paths.data_vars.items():
        node, labels = ("branch", parents) if name in known_first else ("leaf", leaves)
        values = variable.to_numpy()
        groups = (values[labels == label] for label in range(labels.max() + 1))
        nodes = [_typical(one) if name in keep_extremes else one.mean(axis=0) for one in groups]
        tree[name] = (node, variable.dims[1]), np.array(nodes), variable.attrs
    return tree


def _typical(paths: np.ndarray) -> np.ndarray:
    """Of the few paths whose daily mean is nearest to that of all, the nearest in shape."""
    departures = paths - paths.mean(axis=0)
    near = np.argsort(abs(departures.mean(axis=1)), kind="stable")[: 1 + len(paths) // 50]
    return paths[near[np.argmin((departures[near] ** 2).sum(axis=1))]]


def expected(tree: xr.Dataset, name: str) -> xr.DataArray:
    """A variable's probability-weighted mean at each time of day."""
    variable = tree[name]
    if "branch" in variable.dims:
        variable = variable.isel(branch=tree["parent"])
    return (variable * tree["probability"]).sum("leaf")


def _features(paths: xr.Dataset, names: Sequence[str]) -> np.ndarray:
    """Each variable scaled to weigh the same, whatever its units and its steps in a day."""
    blocks = [paths[name].to_numpy() for name in names]
    return np.hstack([block / (np.sqrt(block.var(axis=0).sum()) or 1) for block in blocks])


def _clusters(features: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Labels from zero without holes, in rising order of the clusters' means."""
    means = KMeans(min(count, len(features)), n_init=1, random_state=int(rng.integers(2**31)))
    # One thread, because the order of a threaded sum can move a path across a boundary.
    with threadpool_limits(1), warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)
        used, labels = np.unique(means.fit_predict(features), return_inverse=True)
    return means.cluster_centers_[used].mean(axis=1).argsort().argsort()[labels]
