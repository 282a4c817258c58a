import numpy as np
import xarray as xr

from skerry.devices import wakes

THRUST = xr.DataArray([0.75, 0.75], {"wind_speed": [3, 25]})
ROW = np.array([[0, 0], [1000, 0], [2000, 0]], float)


def test_a_row_of_turbines_follows_katics_formula(monkeypatch):
    monkeypatch.setattr(wakes, "_PAIRS_IN_A_CHUNK", 18)
    speed, direction = np.array([10, 10, 10, 30, 0.0]), np.array([270, 90, 0, 270, 270.0])
    # (1 - root(1 - Ct)) / (1 + 2 k x / D)^2
    near, far = 0.5 / 1.4**2, 0.5 / 1.8**2
    row = 10 * (1 - np.array([0, near, np.hypot(near, far)]))
    np.testing.assert_allclose(
        wakes.waked_speed_m_s(speed, direction, ROW, THRUST, 200, 0.04),
        [row, row[::-1], [10] * 3, [30] * 3, [0] * 3],
        rtol=1e-6,
    )
