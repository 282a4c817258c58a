"""The wind that each turbine of a plant meets in the others' wakes."""

import numpy as np
import xarray as xr

_PAIRS_IN_A_CHUNK = 1.2e7
"""Of turbines, times steps. py-wake holds about 17 bytes for each."""


def waked_speed_m_s(
    speed_m_s: np.ndarray,
    direction_deg: np.ndarray,
    positions_m: np.ndarray,
    thrust_coefficient: xr.DataArray,
    rotor_diameter_m: float,
    decay: float,
) -> np.ndarray:
    """By step and turbine, from Jensen's top-hat wakes, summed as squares (Katic et al. 1987).

    The direction is the one that the wind comes from. Positions are rows of east and north. A
    turbine has no thrust outside the speeds of its curve.
    """
    from py_wake.deficit_models.utils import ct2a_mom1d
    from py_wake.literature.noj import Jensen_1983
    from py_wake.site import UniformSite
    from py_wake.wind_turbines import WindTurbine
    from py_wake.wind_turbines.power_ct_functions import PowerCtFunction

    def thrust(speed: np.ndarray, **_: object) -> np.ndarray:
        return np.interp(speed, speeds, coefficients, left=0, right=0)

    speeds, coefficients = thrust_coefficient["wind_speed"].values, thrust_coefficient.values
    curve = PowerCtFunction(["ws"], thrust, "w")
    turbine = WindTurbine("turbine", rotor_diameter_m, rotor_diameter_m, curve)
    plant = Jensen_1983(UniformSite(), turbine, k=decay, ct2a=ct2a_mom1d)
    size = max(int(_PAIRS_IN_A_CHUNK / len(positions_m) ** 2), 1)
    waked = np.empty((len(speed_m_s), len(positions_m)))
    for first in range(0, len(waked), size):
        chunk = slice(first, first + size)
        wind = {"wd": direction_deg[chunk], "ws": speed_m_s[chunk], "time": True}
        effective, *_ = plant(*positions_m.T, **wind, return_simulationResult=False)
        waked[chunk] = effective[:, :, 0].T
    return waked.clip(min=0)
