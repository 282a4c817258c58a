"""One scenario tree for all the sites: day-ahead prices first, then wind and the other prices."""

import xarray as xr

from skerry.jobs.streams import Stream
from skerry.scenarios.density import density_of
from skerry.scenarios.history import FITTED, whole
from skerry.scenarios.reduction import Stage, fit_probabilities, reduce_to_tree
from skerry.scenarios.settings import TreeSettings


def build_tree(days: xr.Dataset, settings: TreeSettings, stream: Stream) -> xr.Dataset:
    """A day of all the farms is one path, so a leaf keeps the likeness between their winds."""
    rng = stream.generator()
    paths = density_of(_in_rows(whole(days)), settings).sample(settings.paths, rng)
    later = [str(name) for name in paths if name != "day_ahead_price"]
    stages = [
        Stage(["day_ahead_price"], settings.branches[0]),
        Stage(later, settings.branches[1], ["capacity_factor", "real_time_price"]),
    ]
    rows = reduce_to_tree(paths, stages, ["capacity_factor"], settings.reduction, rng)
    tree = rows[["probability", "parent"]].assign_coords(farm=days["farm"], landing=days["landing"])
    for name, like in days.data_vars.items():
        values = rows[name].to_numpy().reshape(-1, *like.shape[:0:-1]).swapaxes(1, -1)
        tree[name] = (rows[name].dims[0], *like.dims[1:]), values, like.attrs
    sites = ["farm", "landing"]
    fitted = fit_probabilities(
        tree.mean(sites).assign(parent=tree["parent"]), days.mean(sites), FITTED
    )
    tree["probability"] = "leaf", fitted["probability"].to_numpy(), {"units": "1"}
    tree["parent"].attrs["units"] = "1"
    return tree.assign_attrs(days.attrs)


def _in_rows(days: xr.Dataset) -> xr.Dataset:
    """Each variable's day as one row, in the order of time."""
    count = days.sizes["day"]
    return xr.Dataset(
        {
            name: (("day", f"{name}_column"), one.to_numpy().swapaxes(1, -1).reshape(count, -1))
            for name, one in days.data_vars.items()
        }
    )
