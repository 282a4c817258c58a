"""The co-design beside fixed sizes, and its sizes replayed on other loads and days."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.errors import SolveError
from skerry.studies.grid_storage.check import LimitsError
from skerry.studies.grid_storage.designer import Design, Designer, day_of
from skerry.studies.grid_storage.front import scale_of
from skerry.studies.grid_storage.records import as_dataset
from skerry.studies.grid_storage.settings import StorageSystem

_WEIGHTS = np.linspace(0, 1, 6).tolist()


def compare_sizes(
    problem: xr.Dataset,
    front: xr.Dataset,
    system: StorageSystem,
    fixed_sizes: int,
    load_scales: list[float],
) -> dict[str, Any]:
    """A size or a case whose limits cannot be met is a result, and has a note for its cost."""
    designer, scale, battery = Designer(problem, system), scale_of(front), system.batteries
    sizes = np.unique(np.linspace(*battery.size_mwh, fixed_sizes)).tolist()
    sizes = sizes if battery.buses else sizes[-1:]
    chosen = front["size_mwh"].values[0].clip(*battery.size_mwh)
    reports, cases, fronts = [], [], []

    def attempt(sizing: str, size: Any, place: int = 0, load_scale: float = 1) -> Design | None:
        row = {"day": str(problem["day"].values[place]), "load_scale": load_scale, "sizing": sizing}
        row["fixed_size_mwh"] = size if sizing == "fixed" else np.nan
        what = f"The day {row['day']} at {load_scale:.0%} of its load"
        try:
            design = designer.solve((1, 0), size, day_of(problem, place, load_scale), what)
        except LimitsError as error:
            cases.append(row | {"note": str(error)})
            return None
        reports.append(design.report)
        row |= dict(zip(("cost", "losses_mwh"), design.objectives, strict=True))
        cases.append(row | {"total_size_mwh": design.arrays["size_mwh"].sum(), "note": ""})
        return design

    for turn, load_scale in enumerate(sorted({1.0, *load_scales})):
        attempt("co-design", None, 0, load_scale)
        attempt("replay", chosen, 0, load_scale)
        # To and fro, so that each solve starts near its answer.
        for size in sizes[:: (-1) ** turn]:
            if (design := attempt("fixed", size, 0, load_scale)) and load_scale == 1:
                fronts.append(({"fixed_size_mwh": size, "loss_weight": 0.0}, design))
    for place in range(1, problem.sizes["day"]):
        attempt("replay", chosen, place)
        attempt("fixed", sizes[0], place)
    workable = [labels["fixed_size_mwh"] for labels, _ in fronts]
    if not workable:
        raise SolveError("No fixed size meets the limits, though the co-design does.")
    for turn, weight in enumerate(_WEIGHTS[1:]):
        for size in workable[:: (-1) ** turn]:
            design = designer.solve(scale.weights(weight), size, what=f"The size {size:g} MWh")
            fronts.append(({"fixed_size_mwh": size, "loss_weight": weight}, design))
    fixed = as_dataset(sorted(fronts, key=lambda row: tuple(row[0].values())), designer)
    for key in ("solver_gap", "max_residual"):
        fixed.attrs[key] = max(fixed.attrs[key], *(report[key] for report in reports))
    columns = ["day", "load_scale", "sizing", "fixed_size_mwh"]
    table = pd.DataFrame(cases)[[*columns, "total_size_mwh", "cost", "losses_mwh", "note"]]
    return {"fixed": fixed, "cases": table.sort_values(columns, ignore_index=True)}
