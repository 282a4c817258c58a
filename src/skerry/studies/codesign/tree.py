"""A farm's scenario tree: day-ahead prices first, then wind and the other prices."""

import numpy as np
import xarray as xr

from skerry.jobs.streams import Stream
from skerry.scenarios.density import density_of
from skerry.scenarios.history import FITTED, whole
from skerry.scenarios.reduction import Stage, fit_probabilities, reduce_to_tree
from skerry.scenarios.settings import TreeSettings


def build_tree(days: xr.Dataset, settings: TreeSettings, stream: Stream) -> xr.Dataset:
    return grow_tree(days, settings, stream.generator())


def grow_tree(days: xr.Dataset, settings: TreeSettings, rng: np.random.Generator) -> xr.Dataset:
    paths = density_of(whole(days), settings).sample(settings.paths, rng)
    later = [str(name) for name in paths if name != "day_ahead_price"]
    # Reserve prices are a tiny part of the revenue, so they take no part in the grouping.
    stages = [
        Stage(["day_ahead_price"], settings.branches[0]),
        Stage(later, settings.branches[1], ["capacity_factor", "real_time_price"]),
    ]
    tree = reduce_to_tree(paths, stages, ["capacity_factor"], settings.reduction, rng)
    return fit_probabilities(tree, days, FITTED).assign_attrs(days.attrs)
