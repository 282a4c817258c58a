"""Wind turbines."""

import numpy as np
import xarray as xr


def speed_at_height_m_s(
    speed_m_s: xr.DataArray, measured_height_m: float, height_m: float, shear_exponent: float
) -> xr.DataArray:
    """The power-law wind profile."""
    return speed_m_s * (height_m / measured_height_m) ** shear_exponent


def turbine_capacity_factor(
    speed_m_s: xr.DataArray, curve_mw: xr.DataArray, cut_out_m_s: float | None = None
) -> xr.DataArray:
    """Output over the curve's highest power. There is none below the curve or above cut-out."""
    speeds = curve_mw["wind_speed"].to_numpy()
    factor = np.interp(speed_m_s, speeds, curve_mw / curve_mw.max(), left=0)
    stopped = speed_m_s.to_numpy() > (cut_out_m_s or speeds[-1])
    return speed_m_s.copy(data=np.where(stopped, 0, factor))
