"""A farm's scenario tree: day-ahead prices first, then wind and the other prices."""

import xarray as xr

from skerry.jobs.streams import Stream
from skerry.scenarios.density import DayDensity
from skerry.scenarios.settings import TreeSettings
from skerry.scenarios.tree import cluster_tree


def build_tree(days: xr.Dataset, settings: TreeSettings, stream: Stream) -> xr.Dataset:
    rng = stream.generator()
    paths = DayDensity(days, settings.bandwidth).sample(settings.paths, rng)
    # Reserve prices are a tiny part of the revenue, so they take no part in the clustering.
    later = ["capacity_factor", "real_time_price"]
    return cluster_tree(
        paths, ["day_ahead_price"], later, ["capacity_factor"], settings.branches, rng
    )
