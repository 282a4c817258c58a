"""The risk table that every Monte Carlo replay shares."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

TAIL = 0.05


def risk_row(samples: ArrayLike, bad: Literal["low", "high"]) -> dict[str, float]:
    """Statistics of equally likely samples.

    `var5` is the value that the worst 5 % lie beyond and `cvar5` is their mean, both as levels
    of the quantity and not as losses from its mean. `bad` says which tail is the worst.
    """
    values = np.asarray(samples, dtype=float)
    if values.ndim != 1 or len(values) < 2 or not np.isfinite(values).all():
        raise ValueError("Risk needs two or more samples, all finite.")
    mean, deviation = values.mean(), values.std(ddof=1)
    p5, median, p95 = np.quantile(values, [TAIL, 0.5, 1 - TAIL])
    worst_first = np.sort(values)[:: 1 if bad == "low" else -1]
    # The sample on the tail's edge counts by the part of it that lies within.
    weights = np.clip(TAIL * len(values) - np.arange(len(values)), 0, 1)
    return {
        "samples": len(values),
        "mean": mean,
        "standard_error": deviation / np.sqrt(len(values)),
        "median": median,
        "sd": deviation,
        "cv": deviation / abs(mean) if mean else np.nan,
        "p5": p5,
        "p95": p95,
        "var5": p5 if bad == "low" else p95,
        "cvar5": np.average(worst_first, weights=weights),
    }


def tail_mean(values: np.ndarray, probability: np.ndarray, tail: float) -> float:
    """The conditional value at risk of weighted outcomes: the mean of the lowest `tail` of them."""
    order = np.argsort(values)
    within = np.diff(np.minimum(np.cumsum(probability[order]), tail), prepend=0)
    return float(np.average(values[order], weights=within))
