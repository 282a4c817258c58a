"""Choosing one cell of a NetCDF grid, without loading the grid."""

from collections.abc import Hashable

import numpy as np
import xarray as xr

from skerry.errors import DataError
from skerry.readers.options import Place
from skerry.readers.reading import NeedsPlace, NeedsSetting

EARTH_RADIUS_KM = 6371.0
CELLS_SEARCHED = 400
_TIMES_LOOKED_AT = 5
_ALWAYS_NEAR_KM = 50


def distance_km(place: Place, latitude: np.ndarray, longitude: np.ndarray) -> np.ndarray:
    """Along a great circle, so that longitudes may run from -180 or from 0."""
    north, here = np.radians(latitude), np.radians(place.latitude)
    across = np.sin(np.radians(longitude - place.longitude) / 2) ** 2
    half_chord = np.sin((north - here) / 2) ** 2 + np.cos(north) * np.cos(here) * across
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(half_chord.clip(0, 1)))


def _coordinate(file: xr.Dataset, name: str) -> xr.DataArray | None:
    for key, variable in file.variables.items():
        is_it = str(key).lower() in (name, name[:3], f"nav_{name[:3]}")
        if (is_it or variable.attrs.get("standard_name") == name) and "time" not in variable.dims:
            return file[key].reset_coords(drop=True).astype(float)
    return None


def _named(latitude: float, longitude: float) -> str:
    return f"latitude {latitude:.5g}, longitude {(longitude + 180) % 360 - 180:.5g}"


def nearest_cell(
    file: xr.Dataset, names: list[Hashable], at: Place | None, notes: list[str]
) -> dict[Hashable, int]:
    """The position of the nearest cell in which these variables have data."""
    latitude, longitude = _coordinate(file, "latitude"), _coordinate(file, "longitude")
    if latitude is None or longitude is None:
        if at:
            raise DataError("it has no latitude and longitude, so `at` cannot be used.")
        return {}
    latitude, longitude = xr.broadcast(latitude, longitude)
    north, east = latitude.to_numpy().ravel(), longitude.to_numpy().ravel()
    if at is None:
        if north.size == 1:
            return dict.fromkeys(latitude.dims, 0)
        middle = np.ravel_multi_index([size // 2 for size in latitude.shape], latitude.shape)
        raise NeedsPlace(
            f"it has {north.size:,} cells, from {_named(np.nanmin(north), np.nanmin(east))} to "
            f"{_named(np.nanmax(north), np.nanmax(east))}. Say where to read it with {{at}}.",
            Place.model_construct(
                latitude=round(north[middle], 3),
                longitude=round((east[middle] + 180) % 360 - 180, 3),
            ),
        )
    away = np.nan_to_num(distance_km(at, north, east), nan=np.inf)
    near = np.argsort(away, kind="stable")[:CELLS_SEARCHED]
    closest = Place.model_construct(latitude=north[near[0]], longitude=east[near[0]])
    spacing = np.sort(distance_km(closest, north[near], east[near]))[:3].max()
    if not away[near[0]] <= max(_ALWAYS_NEAR_KM, spacing):
        raise NeedsSetting(
            f"its nearest cell, at {_named(north[near[0]], east[near[0]])}, is "
            f"{away[near[0]]:,.0f} km from {{at}}. Check their order and their signs."
        )
    places = dict(zip(latitude.dims, np.unravel_index(near, latitude.shape or (1,)), strict=False))
    usable = _have_data(file, names, places, len(near))
    if not usable.any():
        raise NeedsSetting(f"none of the {len(near)} cells nearest to {{at}} has data.")
    first = int(np.argmax(usable))
    cell = near[first]
    passed = f", passing over {first} nearer without data" if first else ""
    notes.append(
        f"Read the cell at {_named(north[cell], east[cell])}, {away[cell]:.1f} km away{passed}."
    )
    return {dimension: int(positions[first]) for dimension, positions in places.items()}


def _have_data(
    file: xr.Dataset, names: list[Hashable], places: dict[Hashable, np.ndarray], count: int
) -> np.ndarray:
    """Which cells have, at some of a few times, every variable that any of them has."""
    times = np.unique(np.linspace(0, file.sizes["time"] - 1, _TIMES_LOOKED_AT).astype(int))
    window = {dimension: np.unique(positions) for dimension, positions in places.items()}
    cells = {d: xr.DataArray(np.searchsorted(window[d], places[d]), dims="cell") for d in places}
    masks = []
    for name in names:
        variable = file[name].variable
        if places and set(places) <= set(variable.dims):
            found = variable.isel({"time": times, **window}).load().notnull()
            found = found.isel({d: cell.variable for d, cell in cells.items()})
            masks.append(found.any([d for d in found.dims if d != "cell"]).to_numpy())
    somewhere = [mask for mask in masks if mask.any()]
    return np.all(somewhere, axis=0) if somewhere else np.full(count, not masks)
