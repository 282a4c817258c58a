"""Wave energy converters."""

import numpy as np
import xarray as xr


def wave_power_flux_kw_m(hs_m: xr.DataArray, te_s: xr.DataArray) -> xr.DataArray:
    """Deep-water wave power per metre of crest (Giorcelli et al. 2026, eq. 8)."""
    return 0.49 * te_s * hs_m**2


def converter_capacity_factor(
    height_m: xr.DataArray, period_s: xr.DataArray, matrix_mw: xr.DataArray
) -> xr.DataArray:
    """Output over the matrix's highest power, interpolated between cells and zero outside them."""
    from scipy.interpolate import RegularGridInterpolator

    axes = [matrix_mw[name].to_numpy() for name in matrix_mw.dims]
    shares = (matrix_mw / matrix_mw.max()).to_numpy()
    lookup = RegularGridInterpolator(axes, shares, bounds_error=False, fill_value=0)
    factor = height_m.copy(data=lookup(np.column_stack([height_m, period_s])))
    return factor.where(height_m.notnull() & period_s.notnull())
