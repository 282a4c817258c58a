"""A case's designs as one plant of separate links, for a study that operates it."""

import numpy as np
import xarray as xr

from skerry.grid.offshore import OffshoreGrid
from skerry.grid.plant import Plant
from skerry.studies.codesign.system import System
from skerry.studies.codesign.terms import Site, Terms


def as_plant(
    designs: list[xr.Dataset], sites: dict[str, Site], shores: list[str], terms: Terms
) -> xr.Dataset:
    """The droops are fixed: the battery's strongest, and the wind's weakest that is then enough."""
    cable, count = terms.cable, len(sites)
    cable_mw, battery_mw = (
        np.array([float(design[name]) for design in designs]) for name in ("cable_mw", "battery_mw")
    )
    rating_mw, length_km = np.array([(s.rating_mw, s.cable_length_km) for s in sites.values()]).T
    cable_mw = cable_mw.clip(min=1e-6 * rating_mw)
    grid = OffshoreGrid(
        list(sites),
        shores,
        [f"{name} cable" for name in sites],
        rating_mw,
        rating_mw,
        np.arange(2 * count).reshape(2, count).T,
        length_km,
        cable.resistance_ohm_per_km * length_km * cable_mw,
        cable.margin,
        cable.voltage_kv,
        lowest_voltage_kv=cable.voltage_kv / 2,  # These designs know no lower limit.
    )
    system = System(next(iter(sites.values())), terms)
    lacking = system.joint_gain - system.most_battery_gain * battery_mw / rating_mw
    wind_gain = lacking.clip(*system.wind_gain)
    deviations = np.array([[system.up], [system.down]])
    battery_reserve = deviations * np.full(count, system.most_battery_gain)
    plant = Plant(
        grid, cable_mw, battery_mw, terms.battery, deviations * wind_gain, battery_reserve
    )
    promised = sum(design.attrs["promised_kusd_per_day"] for design in designs)
    return plant.stored().assign_attrs(promised_usd_per_day=1000 * promised)
