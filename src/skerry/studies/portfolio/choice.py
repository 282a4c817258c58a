"""From the seeds' fronts and the polished designs to one front."""

from collections.abc import Sequence

import numpy as np
import xarray as xr

from skerry.errors import SolveError
from skerry.solve.fronts import hypervolume, non_dominated
from skerry.studies.portfolio.advice import Adviser, Found
from skerry.studies.portfolio.goals import Goals
from skerry.studies.portfolio.measures import ROUNDING, WORSE

_REMEDY = {
    "unserved_percent": "Allow more or larger sets, in generators or as plant.rating_mw. Or raise "
    "the capacities' upper bounds, or constraints.unserved_percent.max.",
    "reserve_short_hours": "Allow more sets, lower reserve, or raise "
    "constraints.reserve_short_hours.max.",
}


def _minimised(front: xr.Dataset, measures: Sequence[str]) -> np.ndarray:
    signs = np.array([WORSE[name] for name in measures])
    return front["promised"].sel(measure=list(measures)).to_numpy() * signs


def merged_front(
    seeds: list[xr.Dataset], capped: xr.Dataset | None, goals: Goals, approach: str
) -> xr.Dataset:
    """The designs that no search has beaten, in order of the first objective."""
    searches = seeds if capped is None else [*seeds, capped]
    feasible = [one[["capacity", "promised"]] for one in searches if not one.attrs["violation"]]
    if not feasible:
        nearest = min(seeds, key=lambda seed: seed.attrs["violation"])
        raise SolveError(f"The {approach} search found no feasible design. {_why(nearest, goals)}")
    pool = xr.concat(feasible, "design")
    objectives = _minimised(pool, goals.objectives)
    kept = non_dominated(objectives)
    return pool.isel(design=kept[np.lexsort(objectives[kept].T[::-1])]).drop_attrs()


def _why(nearest: xr.Dataset, goals: Goals) -> str:
    value = nearest["promised"].isel(design=0).to_series()
    failed = {
        name: f"{name} is {value[name]:.4g}, which is {beyond:.3g} "
        f"{'above its max' if WORSE[name] > 0 else 'below its min'} of {limit:g}"
        for name, limit in goals.limits.items()
        if (beyond := WORSE[name] * (value[name] - limit)) > ROUNDING
    }
    sizes = nearest["capacity"].isel(design=0).to_series()
    design = ", ".join(f"{column} {size:.4g}" for column, size in sizes.items())
    remedy = _REMEDY.get(", ".join(failed), "Loosen the constraints, or widen the capacities.")
    return f"In the nearest ({design}), {'; '.join(failed.values())}. {remedy}"


def convergence(seeds: list[xr.Dataset], front: xr.Dataset, goals: Goals) -> xr.DataArray:
    """Hypervolume by generation, of each seed and of all merged, in the final front's box."""
    box = _minimised(front, goals.objectives)
    histories = [s["history"].to_numpy() for s in seeds]
    volumes = [
        [hypervolume(points[~np.isnan(points[:, 0])], box) for points in history]
        for history in (*histories, np.concatenate(histories, axis=1))
    ]
    names = [*(str(number + 1) for number in range(len(seeds))), "merged"]
    return xr.DataArray(volumes, {"seed": names, "generation": seeds[0]["generation"].values})


def under_cap(front: xr.Dataset, co2_cap_kt: float | None) -> np.ndarray:
    """Which designs promise no more than the cap. If none does, the cleanest."""
    co2_kt = front["promised"].sel(measure="co2_kt").to_numpy()
    return co2_kt <= max(co2_cap_kt or np.inf, co2_kt.min())


def secondary_front(front: xr.Dataset, goals: Goals, co2_cap_kt: float | None) -> np.ndarray:
    """Which designs under the cap are unbeaten once CO2 no longer counts."""
    rows = np.flatnonzero(under_cap(front, co2_cap_kt) & front["on_front"].to_numpy())
    best = rows[non_dominated(_minimised(front, goals.beside_co2)[rows]).astype(int)]
    return np.isin(np.arange(front.sizes["design"]), best)


def as_found(front: xr.Dataset) -> list[Found]:
    return list(map(Found, front["capacity"].to_numpy(), front["promised"].to_numpy()))


def with_polished(front: xr.Dataset, adviser: Adviser, advised: list[Found]) -> xr.Dataset:
    """The front with every better design that the adviser has found, in order.

    An advised design stays even where it is beaten, and is then not `on_front`.
    """
    designs, promised, _ = map(np.array, zip(*adviser.known, strict=True))
    pool = xr.Dataset(
        {
            "capacity": (("design", "column"), designs),
            "promised": (("design", "measure"), promised),
        },
        front.coords,
    )
    objectives = _minimised(pool, adviser.problem.goals.objectives)
    on_front = np.isin(np.arange(len(designs)), non_dominated(objectives))
    kept = np.flatnonzero(np.any([on_front, *(is_design(pool, one) for one in advised)], axis=0))
    kept = kept[np.lexsort(objectives[kept].T[::-1])]
    return pool.assign_coords(on_front=("design", on_front)).isel(design=kept)


def is_design(front: xr.Dataset, found: Found) -> np.ndarray:
    return np.asarray((front["capacity"].to_numpy() == found.design).all(axis=1))
