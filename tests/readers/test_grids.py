"""NetCDF grids, made here in the layouts that ERA5 and Copernicus Marine use."""

import gzip
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from support import ingested

from skerry import SkerryError

TIMES = pd.date_range("2020-02-28 22:00", periods=6, freq="h")
AT = {"latitude": 28.2, "longitude": -17.45}


def grid(time="time", **variables):
    """Latitude descends, and longitude runs from 0 to 360. `AT` is nearest to cell (1, 1)."""
    coordinates = {
        time: TIMES,
        "latitude": [28.5, 28.25, 28.0],
        "longitude": [342.25, 342.5, 342.75],
    }
    full = {
        name: (
            tuple(coordinates),
            np.broadcast_to(values, (6, 3, 3)).astype(float),
            {"units": units},
        )
        for name, (values, units) in variables.items()
    }
    return xr.Dataset(full, coordinates)


def read(folder, data, **settings):
    data.to_netcdf(folder / "download.nc")
    return ingested(file=str(folder / "download.nc"), **settings)


def test_a_grid_needs_a_place(tmp_path):
    with pytest.raises(
        SkerryError, match=r"9 cells, from latitude 28, longitude -17.75.*inputs.x.at"
    ):
        read(tmp_path, grid(swh=(1, "m")))
    with pytest.raises(SkerryError, match="Check their order and their signs"):
        read(tmp_path, grid(swh=(1, "m")), at={"latitude": 28.2, "longitude": 17.45})


def test_the_nearest_cell_with_waves_is_taken_and_its_distance_given(tmp_path):
    waves = np.array([[1, 2, 3], [4, np.nan, 6], [7, 8, 9]])
    data = read(
        tmp_path, grid(swh=(waves, "m"), t2m=(280 + np.arange(9).reshape(3, 3), "K")), at=AT
    )
    assert set(data["swh"].values) == {6}
    assert (
        "latitude 28.25, longitude -17.25, 20.4 km away, passing over 1 nearer"
        in data.attrs["notes"]
    )
    on_land = ingested(file=str(tmp_path / "download.nc"), at=AT, columns=["t2m"])
    assert on_land["t2m"].values == pytest.approx([284 - 273.15] * 6)


def test_old_era5_is_unpacked_and_its_wind_has_a_speed_a_direction_and_a_height(tmp_path):
    packed = {"dtype": "int16", "scale_factor": 0.001, "add_offset": 1.0, "_FillValue": -32767}
    path = tmp_path / "old.nc"
    grid(u100=(-3, "m s**-1"), v100=(-3 * 3**0.5, "m s**-1")).to_netcdf(
        path, format="NETCDF3_64BIT", encoding=dict.fromkeys(["u100", "v100"], packed)
    )
    data = ingested(file=str(path), at=AT).isel(time=0)
    assert (data["wind_speed_100m"], data["wind_direction_100m"]) == pytest.approx(
        (6, 30), abs=0.01
    )
    assert data["wind_speed_100m"].attrs["height_m"] == 100


def test_new_era5_is_read_from_the_zip_that_is_called_nc(tmp_path):
    labels = {"number": 0, "expver": ("valid_time", ["0001"] * 6)}
    sunlight = 3600 * np.arange(6)[:, None, None]
    with zipfile.ZipFile(tmp_path / "download.nc", "w") as archive:
        for name, variable in {"t2m": (290, "K"), "ssrd": (sunlight, "J m**-2")}.items():
            grid("valid_time", **{name: variable}).assign_coords(labels).to_netcdf(tmp_path / name)
            archive.write(tmp_path / name, f"data_stream-{name}.nc")
    data = ingested(file=str(tmp_path / "download.nc"), at=AT)
    np.testing.assert_array_equal(data["time"], TIMES)
    np.testing.assert_array_equal(data["ssrd"], [1, 2, 3, 4, 5, 5])
    assert data["t2m"].count() == 6


def test_final_and_preliminary_era5_are_merged(tmp_path):
    is_final = xr.DataArray(np.arange(6) < 4, dims="time")
    versions = [grid(swh=(1, "m")).where(is_final), grid(swh=(2, "m")).where(~is_final)]
    data = read(tmp_path, xr.concat(versions, pd.Index([1, 5], name="expver")), at=AT)
    assert data["swh"].values.tolist() == [1, 1, 1, 1, 2, 2]


def test_swell_is_not_taken_for_the_whole_sea(tmp_path):
    sea = grid(VHM0=(2, "m"), VHM0_SW1=(1, "m"), VTPK=(9, "s")).isel(latitude=[1], longitude=[1])
    sea.to_netcdf(tmp_path / "sea.nc")
    (tmp_path / "sea.gz").write_bytes(gzip.compress((tmp_path / "sea.nc").read_bytes()))
    data = ingested(file=str(tmp_path / "sea.gz"), energy_over_peak_period=0.9)
    quantities = {one.attrs["quantity"]: float(one[0]) for one in data.values()}
    assert quantities == {"wave_height": 2, "": 1, "peak_period": 9, "energy_period": 8.1}


@pytest.mark.parametrize("layout", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_a_cut_off_file_is_not_read_as_zeros(tmp_path, layout):
    path = tmp_path / "cut.nc"
    grid(swh=(1, "m")).reindex(
        time=pd.date_range("2020", periods=500, freq="h"), fill_value=1
    ).to_netcdf(path, format=layout)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    with pytest.raises(SkerryError, match="cut-off NetCDF"):
        ingested(file=str(path), at=AT)


def test_one_point_does_not_load_the_grid(tmp_path):
    coordinates = {"time": pd.date_range("2020", periods=1000, freq="h")}
    coordinates |= {"latitude": np.linspace(40, 20, 100), "longitude": np.linspace(-30, -10, 100)}
    values = np.ones((1000, 100, 100), dtype="float32")
    xr.Dataset({"swh": (tuple(coordinates), values, {"units": "m"})}, coordinates).to_netcdf(
        tmp_path / "big.nc"
    )
    ingested(file=str(tmp_path / "big.nc"), at=AT)
    tracemalloc.start()
    data = ingested(file=str(tmp_path / "big.nc"), at=AT)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert data["swh"].sum() == 1000
    assert peak < values.nbytes / 10
