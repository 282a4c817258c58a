"""The name and the colour of each flow of an island, for its figures and its time explorer."""

from collections import Counter

import xarray as xr

from skerry.palette import COLOURS, technology_colours
from skerry.studies.portfolio.capacities import spoken

Looks = dict[str, tuple[str, str]]
"""By column of `tables.flat_table`, a name and a colour."""
_VEHICLES, _CABLE, _WATER = "#6B3FA0", "#A6761D", "#A7D3F0"
_BATTERY = ("battery", COLOURS["battery"])
_OWN_NAMES = ["must-run", "smart vehicles", "desalination", "cable", "unserved", "demand"]
_OWN_NAMES += ["critical excess"]
_SORTS = {"generator": "sets", "store": "store"}


def _names(flows: xr.Dataset, axis: str) -> list[str]:
    """A part that shares its name with another flow also says what sort of part it is."""
    taken = Counter(_OWN_NAMES)
    for its_axis, otherwise in (("technology", ""), ("generator", "plant"), ("store", "battery")):
        taken.update(map(spoken, flows[its_axis].values) if its_axis in flows.dims else [otherwise])
    names = [spoken(name) for name in flows[axis].values]
    sorts = flows["family"].values if axis == "technology" else [_SORTS[axis]] * len(names)
    return [
        f"{name} ({sort})" if taken[name] > 1 else name
        for name, sort in zip(names, sorts, strict=True)
    ]


def of_parts(flows: xr.Dataset, axis: str, column: str, otherwise: Looks) -> Looks:
    """One look for each kind of set or each store, where the study names them."""
    if axis not in flows.dims:
        return otherwise
    colours = technology_colours(["set" if axis == "generator" else axis] * flows.sizes[axis])
    parts = zip(flows[axis].values, _names(flows, axis), colours, strict=True)
    return {f"{axis}_{key}_{column}": (name, colour) for key, name, colour in parts}


def of_the_balance(flows: xr.Dataset) -> tuple[Looks, Looks]:
    """Of what is supplied, and of where a surplus goes."""
    colours = technology_colours(flows["family"].values)
    technologies = zip(
        flows["technology"].values, _names(flows, "technology"), colours, strict=True
    )
    supply = {
        **{f"output_{key}_mw": (name, colour) for key, name, colour in technologies},
        "must_run_mw": ("must-run", "#3A3A3A"),
        **of_parts(flows, "store", "discharge_mw", {"discharge_mw": _BATTERY}),
        "fleet_discharge_mw": ("smart vehicles", _VEHICLES),
        **of_parts(flows, "generator", "mw", {"plant_mw": ("plant", COLOURS["plant"])}),
        "import_mw": ("cable", _CABLE),
        "unserved_mw": ("unserved", COLOURS["unserved"]),
    }
    use = {
        "fleet_charge_mw": ("smart vehicles", _VEHICLES),
        "water_charge_mw": ("desalination", _WATER),
        "export_mw": ("cable", _CABLE),
        **of_parts(flows, "store", "charge_mw", {"charge_mw": _BATTERY}),
        "excess_mw": ("critical excess", "#D9D9D9"),
    }
    return supply, use


def of_the_levels(flows: xr.Dataset) -> Looks:
    """Of the stores, and of the flexible demands that hold energy."""
    levels = of_parts(flows, "store", "mwh", {"stored_mwh": _BATTERY})
    flexible = {
        "fleet_stored_mwh": ("smart vehicles", _VEHICLES),
        "water_stored_mwh": ("desalination", _WATER),
    }
    return levels | {key: one for key, one in flexible.items() if key in flows and flows[key].any()}
