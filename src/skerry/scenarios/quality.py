"""How well a tree keeps the statistics of its data."""

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from skerry.scenarios.tree import by_leaf

PERCENTILES = (1, 5, 95, 99)
LAGS_HOURS = (1, 6)
_MOST_DAYS_TRANSPORTED = 1000


class Conditions(NamedTuple):
    """What a farm, a battery and a second market earn from, on the mean day."""

    mean_price: float
    capacity_factor: float
    daily_price_spread: float
    """The dearest period of a day less the cheapest."""
    market_spread: float
    """The dearest landing point less the cheapest."""
    second_market_gain: float
    """The mean of each period's best price, less the best of the landing points' means."""


def conditions_of(data: xr.Dataset) -> Conditions:
    """Of a tree, or of some days."""
    is_tree = "leaf" in data.dims
    price = (by_leaf(data, "day_ahead_price") if is_tree else data["day_ahead_price"]).to_numpy()
    price = price.reshape(len(price), -1, price.shape[-1])
    by_day = [
        price.mean(axis=(1, 2)),
        data["capacity_factor"].to_numpy().reshape(len(price), -1).mean(axis=1),
        np.ptp(price, axis=2).mean(axis=1),
        np.ptp(price, axis=1).mean(axis=1),
    ]
    weights = data["probability"].to_numpy() if is_tree else None
    always_best, *each = np.average(
        np.column_stack([price.max(axis=1).mean(axis=1), price.mean(axis=2)]), 0, weights
    )
    return Conditions._make([*np.average(by_day, 1, weights), always_best - max(each)])


def hourly_spread(values: np.ndarray, probability: np.ndarray | None = None) -> np.ndarray:
    """The standard deviation at each step of the day."""
    departures = values - np.average(values, axis=0, weights=probability)
    return np.sqrt(np.average(departures**2, axis=0, weights=probability))


def correlation(one: np.ndarray, other: np.ndarray, probability: np.ndarray) -> float:
    """Over all days and steps together."""
    weights = np.repeat(probability, one.shape[1])
    (first, both), (_, second) = np.cov(one.ravel(), other.ravel(), aweights=weights, ddof=0)
    return both / np.sqrt(first * second) if first * second > 1e-20 else np.nan


def autocorrelation(values: np.ndarray, probability: np.ndarray, lag: int) -> float:
    """Within the day, at a lag in steps."""
    return correlation(values[:, :-lag], values[:, lag:], probability)


def percentiles(
    values: np.ndarray, probability: np.ndarray, percents: Sequence[float]
) -> np.ndarray:
    weights = np.repeat(probability, values.shape[1])
    return np.percentile(values.ravel(), percents, weights=weights, method="inverted_cdf")


def _statistics(values: np.ndarray, probability: np.ndarray) -> dict[str, float]:
    found = {
        "mean": probability @ values.mean(axis=1),
        "spread": hourly_spread(values, probability).mean(),
    }
    found |= zip(
        [f"p{n}" for n in PERCENTILES], percentiles(values, probability, PERCENTILES), strict=True
    )
    for hours in LAGS_HOURS:
        lag, rest = divmod(hours * values.shape[1], 24)
        if not rest:
            found[f"autocorrelation_{hours}h"] = autocorrelation(values, probability, lag)
    return found


def compare(tree: xr.Dataset, days: xr.Dataset, names: Sequence[str]) -> pd.DataFrame:
    """Rows of `variable`, `statistic`, `data` and `tree`. A variable counts on its whole days."""
    probability, rows = tree["probability"].to_numpy(), []
    for name in names:
        real, nodes = days[name].dropna("day").to_numpy(), by_leaf(tree, name).to_numpy()
        data, kept = _statistics(real, _alike(len(real))), _statistics(nodes, probability)
        rows += [(name, key, data[key], kept[key]) for key in data if key in kept]
        varies = hourly_spread(real) > 1e-9
        if nodes.shape[1] == real.shape[1] and varies.any():
            share = hourly_spread(nodes, probability)[varies] / hourly_spread(real)[varies]
            rows.append((name, "least_share_of_spread", 1.0, share.min()))
    for pair in combinations(names, 2):
        both = days[list(pair)].dropna("day")
        if len({data[name].shape[1] for name in pair for data in (both, tree)}) == 1:
            in_data = correlation(
                both[pair[0]].values, both[pair[1]].values, _alike(both.sizes["day"])
            )
            in_tree = correlation(
                by_leaf(tree, pair[0]).values, by_leaf(tree, pair[1]).values, probability
            )
            rows.append((" and ".join(pair), "correlation", in_data, in_tree))
    return pd.DataFrame(rows, columns=["variable", "statistic", "data", "tree"])


def _alike(count: int) -> np.ndarray:
    return np.full(count, 1 / count)


def transport_distance(tree: xr.Dataset, days: xr.Dataset, names: Sequence[str]) -> float:
    """The Wasserstein distance of order 2 between the days and the leaves.

    Each variable weighs the same, and the scale is such that the mean day alone lies at 1.
    """
    from scipy import sparse  # Every results job imports this module, and few need SciPy.
    from scipy.optimize import linprog
    from scipy.spatial.distance import cdist

    days = days[list(names)].dropna("day")
    days = days.isel(day=slice(None, None, -(-days.sizes["day"] // _MOST_DAYS_TRANSPORTED)))
    count, probability = days.sizes["day"], tree["probability"].to_numpy()
    cost = sum(
        cdist(days[name], by_leaf(tree, name), "sqeuclidean")
        / (days[name].to_numpy().var(axis=0).sum() or 1)
        for name in names
    )
    sent = sparse.kron(sparse.eye(count), np.ones((1, len(probability))))
    received = sparse.kron(np.ones((1, count)), sparse.eye(len(probability)))
    plan = linprog(
        np.ravel(cost),
        A_eq=sparse.vstack([sent, received]),
        b_eq=np.append(np.ones(count), count * probability / probability.sum()),
        options={"presolve": False},
    )
    return float(np.sqrt(max(plan.fun, 0) / count / len(names)))
