"""A design from the config, in the form in which the design studies store theirs."""

import numpy as np
import xarray as xr

from skerry.grid.offshore import OffshoreGrid
from skerry.grid.plant import Plant
from skerry.studies.bidding.settings import OwnPlant


def describe_plant(plant: OwnPlant) -> xr.Dataset:
    return Plant(
        OffshoreGrid.of(plant.farms, plant.landings, plant.cables, plant.cable),
        np.array([cable.rating_mw for cable in plant.cables.values()]),
        np.array([plant.batteries_mw.get(name, 0.0) for name in plant.landings]),
        plant.battery,
        np.zeros((2, len(plant.farms))),
        np.full((2, len(plant.landings)), plant.battery.reserve_share),
    ).stored()
