"""The Weibull distribution of wind speeds, and whether it fits."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from skerry.errors import DataError

_RESAMPLES, _UNRELATED = 199, 0.1


@dataclass(frozen=True)
class Weibull:
    """A maximum-likelihood fit to the speeds above zero, with its Kolmogorov-Smirnov test."""

    shape: float
    scale_m_s: float
    ks_distance: float
    """The largest gap between the fitted and the observed distribution."""
    p_value: float
    """How often true Weibull speeds would fit as badly. It is 0.005 at the least."""
    tested_speeds: int


def fit_weibull(speed_m_s: np.ndarray, rng: np.random.Generator) -> Weibull:
    """`speed_m_s` is in the order of time.

    The tables of the test hold for independent values and a distribution given beforehand. So the
    test takes speeds far enough apart to be unrelated, and finds its p-value by fitting resamples.
    """
    speeds = speed_m_s[speed_m_s > 0]
    if len(np.unique(speeds)) < 10:
        raise DataError("A Weibull fit needs ten or more different wind speeds.")
    apart = speeds[:: _steps_until_unrelated(speeds)]
    shape, _, distance = _fit(apart)
    worse = sum(_fit(rng.weibull(shape, len(apart)))[2] >= distance for _ in range(_RESAMPLES))
    return Weibull(*_fit(speeds), (1 + worse) / (1 + _RESAMPLES), len(apart))


def _steps_until_unrelated(speeds: np.ndarray) -> int:
    departures, longest = speeds - speeds.mean(), max(len(speeds) // 50, 1)
    limit = _UNRELATED * departures @ departures
    lags = range(1, longest)
    return next((lag for lag in lags if departures[lag:] @ departures[:-lag] < limit), longest)


def _fit(speeds: np.ndarray) -> tuple[float, float, float]:
    logs = np.log(np.sort(speeds) / speeds.max())

    def likelihood_slope(shape: float) -> float:
        return 1 / shape + logs.mean() - np.average(logs, weights=np.exp(shape * logs))

    shape = brentq(likelihood_slope, 1e-3, 1e4) if likelihood_slope(1e4) < 0 else 1e4
    powers = np.exp(shape * logs)
    above = np.arange(1, len(logs) + 1) / len(logs) + np.expm1(-powers / powers.mean())
    distance = max(above.max(), 1 / len(logs) - above.min())
    return shape, speeds.max() * powers.mean() ** (1 / shape), distance
