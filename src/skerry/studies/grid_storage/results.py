"""The tables of a `grid_storage` study."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.conclusions import Assumed, conclude
from skerry.solve.fronts import hypervolume, knee, non_dominated
from skerry.studies.grid_storage.answer import summarise
from skerry.studies.grid_storage.appraisal import LEAST_COST, appraise, parts_of
from skerry.studies.grid_storage.first_screen import screen_of_a_design
from skerry.studies.grid_storage.settings import StorageSystem
from skerry.studies.grid_storage.timeline import timeline_of

OBJECTIVES = ["cost", "losses_mwh"]
_CONES = {"branch": "AC branch", "dc_line": "DC line", "converter": "converter"}


def gather_results(
    problem: xr.Dataset,
    front: xr.Dataset,
    fixed: xr.Dataset,
    cases: pd.DataFrame,
    bound: pd.DataFrame,
    system: StorageSystem,
    assumed: Assumed,
) -> dict[str, Any]:
    designs = _designs(front, ["method", "iterations", "loss_weight"])
    runs = zip(designs["method"], designs["iterations"], strict=True)
    designs.insert(3, "front", [f"{method.replace('_', ' ')}, K = {k}" for method, k in runs])
    tables = {
        "front": designs,
        "choices": _choices(designs),
        "methods": _methods(designs),
        "fixed_sizes": _designs(fixed, ["fixed_size_mwh", "loss_weight"]),
        "load_cases": cases,
        "replay": _replay(cases, str(problem["day"].values[0])),
        "cones": _cones(front),
        "hours": _hours(front),
    }
    choices = dict(zip(tables["choices"]["choice"], tables["choices"]["design"], strict=True))
    chosen = {name: front.sel(design=design) for name, design in choices.items()}
    parts = [part for name, design in chosen.items() for part in parts_of(name, design, system)]
    appraisals = [appraise(name, design, problem, system) for name, design in chosen.items()]
    summary = summarise(problem, front, fixed, tables, bound, system)
    cheapest = [part for part in parts if part.design == LEAST_COST]
    screen = screen_of_a_design(
        problem, cheapest, tables["fixed_sizes"], summary.quantities, system
    )
    summary = summary.model_copy(update=screen)
    shared = conclude(summary, assumed, series=[problem], parts=parts, appraisals=appraisals)
    return tables | shared | {"timeline": timeline_of(problem, chosen[LEAST_COST], system)}


def _designs(solved: xr.Dataset, labels: list[str]) -> pd.DataFrame:
    table = pd.DataFrame({key: solved[key].values for key in ("design", *labels)})
    for key in OBJECTIVES:
        table[key] = solved[key].values.sum(axis=1)
    for bus in solved["battery"].values:
        table[f"battery_{bus}_mwh"] = solved["size_mwh"].sel(battery=bus).values.round(3)
    table["discharged_mwh"] = _on_the_mean_day(solved, "discharge_mw")
    for key in ("slack_mwh", "flow_cost", "flow_losses_mwh"):
        table[key] = solved[key].values.sum(axis=1)
    for key in ("flow_voltage_excess_pu", "flow_overload_mva"):
        table[key] = solved[key].values.max(axis=1)
    return table.assign(curtailed_mwh=_on_the_mean_day(solved, "curtailed_mw"))


def _on_the_mean_day(solved: xr.Dataset, power: str) -> np.ndarray:
    return np.asarray(solved[power].values.sum(axis=2) @ solved["weight"].values).round(3)


def _choices(designs: pd.DataFrame) -> pd.DataFrame:
    places = [0, knee(designs[OBJECTIVES].to_numpy()), designs["loss_weight"].argmax()]
    chosen = designs.iloc[places].drop(columns=["method", "iterations", "front", "slack_mwh"])
    chosen.insert(0, "choice", ["least cost", "knee", "least losses"])
    return chosen.drop(columns=["flow_voltage_excess_pu", "flow_overload_mva"]).reset_index(
        drop=True
    )


def _methods(designs: pd.DataFrame) -> pd.DataFrame:
    every = designs[OBJECTIVES].to_numpy()
    best = every[non_dominated(every)]
    rows = [
        (method, count, len(run), hypervolume(run[OBJECTIVES].to_numpy(), best))
        for (method, count), run in designs.groupby(["method", "iterations"], sort=False)
    ]
    return pd.DataFrame(rows, columns=["method", "iterations", "points", "hypervolume"])


def _replay(cases: pd.DataFrame, design_day: str) -> pd.DataFrame:
    """What the sizes of least cost save against the smallest, in each case."""
    keys = ["day", "load_scale"]
    smallest = cases[cases["fixed_size_mwh"] == cases["fixed_size_mwh"].min()].set_index(keys)
    table = cases[cases["sizing"] == "replay"].set_index(keys)[OBJECTIVES]
    table["saving"] = smallest["cost"] - table["cost"]
    table["promised_saving"] = table["saving"][design_day, 1]
    return table.round(3).reset_index()


def _cones(front: xr.Dataset) -> pd.DataFrame:
    """The worst over every hour of every design."""
    rows: list[tuple[Any, ...]] = []
    for kind, words in _CONES.items():
        slack = front[f"{kind}_slack"].values.max(axis=(0, 1))
        gap = front.get(f"{kind}_gap", front[f"{kind}_slack"] * np.nan).values.max(axis=(0, 1))
        rows += zip([words] * len(gap), front[kind].values, gap, slack, strict=True)
    table = pd.DataFrame(rows, columns=["component", "name", "relative_gap", "slack_mva"])
    return table.sort_values("slack_mva", ascending=False, ignore_index=True)


def _hours(front: xr.Dataset) -> pd.DataFrame:
    hours = front[OBJECTIVES].assign(
        net_charge_mw=(front["charge_mw"] - front["discharge_mw"]).sum("battery"),
        stored_mwh=front["stored_mwh"].sum("battery"),
        curtailed_mw=front["curtailed_mw"].sum("farm"),
        day_weight=front["weight"],
    )
    return hours.reset_coords(drop=True).to_dataframe(["design", "hour"]).reset_index()
