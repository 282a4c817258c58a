"""The tables and the summary of one optimal power flow."""

from typing import Any

import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.conclusions import Assumed, conclude
from skerry.errors import listing
from skerry.studies.grid_storage.answer import MONEY, bound_notes, broken_limits, gap_to, span_of
from skerry.studies.grid_storage.appraisal import LEAST_COST, appraise, parts_of
from skerry.studies.grid_storage.first_screen import screen_of_a_dispatch
from skerry.studies.grid_storage.settings import StorageSystem
from skerry.studies.grid_storage.timeline import timeline_of

_COLUMNS = {
    "buses": ("node", "bus", ["node_voltage_pu", "angle_deg", "price_per_mwh"]),
    "generators": ("generator", "generator", ["generator_mw", "generator_mvar"]),
    "branches": ("line", "branch", ["from_mw", "from_mvar", "to_mw", "to_mvar", "loading_percent"]),
}
_RENAMED = {"node_voltage_pu": "voltage_pu", "generator_mw": "mw", "generator_mvar": "mvar"}
_CONGESTED_PERCENT = 99.9


def gather_dispatch(
    problem: xr.Dataset,
    dispatch: xr.Dataset,
    bound: pd.DataFrame,
    system: StorageSystem,
    assumed: Assumed,
) -> dict[str, Any]:
    design = dispatch.isel(design=0)
    tables = {
        name: design[columns]
        .reset_coords(drop=True)
        .to_dataframe(["hour", dimension])
        .reset_index()
        .rename(columns=_RENAMED | {dimension: key})
        .round(6)
        for name, (dimension, key, columns) in _COLUMNS.items()
    }
    at_bus = tables["generators"]["generator"].map(problem["generator_bus"].to_series())
    tables["generators"].insert(2, "bus", at_bus)
    tables["limits"] = pd.DataFrame({"hour": design["limit_hour"], "limit": design["limit"]})
    cost, prices = float(design["cost"].sum()), tables["buses"]["price_per_mwh"]
    found = gap_to(bound, cost) | {
        "least_cost.cost": cost,
        "least_cost.losses_mwh": float(design["losses_mwh"].sum()),
        "least_cost.total_size_mwh": float(design["size_mwh"].sum()),
        "least_cost.flow_cost": float(design["flow_cost"].sum(skipna=False)),
        "lowest_price_per_mwh": prices.min(),
        "highest_price_per_mwh": prices.max(),
    }
    relaxed = ["These are the relaxed equations, so the cost is only a lower bound."]
    branches, currency = tables["branches"], system.economics.currency
    full = branches.loc[branches["loading_percent"] > _CONGESTED_PERCENT, "branch"].unique()
    congested = (
        f"At their ratings: {listing(full, 5)}." if len(full) else "No line is at its rating."
    )
    parts = parts_of(LEAST_COST, design, system)
    summary = Summary(
        answer=_answer(problem, found, currency),
        **screen_of_a_dispatch(problem, parts, found, len(full), currency),
        warnings=broken_limits(dispatch, system),
        data_labels=problem.attrs["data_labels"].splitlines(),
        quantities={key: value for key, value in found.items() if pd.notna(value)},
        notes=[congested, MONEY, *(bound_notes(found) if system.equations == "exact" else relaxed)],
        max_residual=dispatch.attrs["max_residual"],
    )
    worth = appraise(LEAST_COST, design, problem, system)
    shared = conclude(summary, assumed, series=[problem], parts=parts, appraisals=[worth])
    return tables | shared | {"timeline": timeline_of(problem, design, system)}


def _answer(problem: xr.Dataset, found: dict[str, float], currency: str) -> str:
    size_mwh = round(found["least_cost.total_size_mwh"], 3)
    stored = f", with {wording.energy(size_mwh)} of batteries," if size_mwh else ""
    lowest, highest = (
        wording.number(found[f"{end}_price_per_mwh"]) for end in ("lowest", "highest")
    )
    return (
        f"{span_of(problem)} the cheapest dispatch of {problem.attrs['grid']}{stored} costs "
        f"{wording.money(found['least_cost.cost'], currency)} and loses "
        f"{wording.energy(found['least_cost.losses_mwh'])}. Nodal prices run from {lowest} to "
        f"{highest} {currency} a MWh."
    )
