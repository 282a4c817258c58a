"""The summary of a `grid_storage` study."""

import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.studies.grid_storage.settings import StorageSystem

MONEY = "Costs are in the money of the case's generators. Losses leave out the batteries' own."
_BUSES_NAMED = 3
_VOLTAGE_PU, _POWER_MVA = 1e-3, 0.1
"""Smaller excesses are not worth a warning."""


def summarise(
    problem: xr.Dataset,
    front: xr.Dataset,
    fixed: xr.Dataset,
    tables: dict[str, pd.DataFrame],
    bound: pd.DataFrame,
    system: StorageSystem,
) -> Summary:
    found, is_exact = _quantities(front, tables), system.equations == "exact"
    found |= gap_to(bound, found["least_cost.cost"])
    currency = system.economics.currency
    return Summary(
        answer=_answer(problem, front, found, tables["replay"], currency),
        data_labels=problem.attrs["data_labels"].splitlines(),
        quantities={key: value for key, value in found.items() if pd.notna(value)},
        warnings=broken_limits(front, system),
        notes=[
            _least_losses(front, found, currency),
            MONEY,
            *(bound_notes(found) if is_exact else _relaxation_notes(tables, found)),
            *_notes(problem, tables),
        ],
        max_residual=max(front.attrs["max_residual"], fixed.attrs["max_residual"]),
    )


def _quantities(front: xr.Dataset, tables: dict[str, pd.DataFrame]) -> dict[str, float]:
    found: dict[str, float] = {}
    for row in tables["choices"].drop(columns="design").to_dict("records"):
        name = row.pop("choice").replace(" ", "_")
        found |= {f"{name}.{key}": value for key, value in row.items()}
    for run in tables["methods"].itertuples():
        found[f"{run.method}.{run.iterations}.hypervolume"] = run.hypervolume
    fixed = tables["fixed_sizes"].query("loss_weight == 0")
    best, cost = fixed.loc[fixed["cost"].idxmin()], found["least_cost.cost"]
    designed = tables["load_cases"].query("sizing == 'co-design'").dropna(subset="cost")
    sizes = designed["total_size_mwh"]
    return found | {
        "least_cost.total_size_mwh": front["size_mwh"].values[0].sum(),
        "best_fixed.size_mwh": best["fixed_size_mwh"],
        "best_fixed.extra_cost": best["cost"] - cost,
        "fixed_sizes_cheaper": (fixed["cost"] < cost - 1e-6 * abs(cost)).sum(),
        "size_grows_with_load": float(sizes.iloc[-1] > sizes.iloc[0] + 1e-3),
        "least_losses_cycles_most": float(
            tables["choices"]["discharged_mwh"].idxmax() == len(tables["choices"]) - 1
        ),
        "flow_gap_percent": 100 * (found["least_cost.flow_cost"] - cost) / (abs(cost) or 1),
        "largest_cone_gap": tables["cones"]["relative_gap"].max(),
        "largest_slack_mva": tables["cones"]["slack_mva"].max(),
    }


def _built(front: xr.Dataset, found: dict[str, float], choice: str) -> str:
    sizes_mwh = {bus: found[f"{choice}.battery_{bus}_mwh"] for bus in front["battery"].values}
    built = [f"{wording.energy(mwh)} at bus {bus}" for bus, mwh in sizes_mwh.items() if mwh]
    if len(built) > _BUSES_NAMED:
        built = [f"{wording.energy(sum(sizes_mwh.values()))} at {len(built)} buses"]
    return f"battery storage of {wording.together(built)}" if built else "no battery"


def _answer(
    problem: xr.Dataset,
    front: xr.Dataset,
    found: dict[str, float],
    replay: pd.DataFrame,
    currency: str,
) -> str:
    saving = replay["promised_saving"].iloc[0]
    less = f", which is {wording.money(saving, currency)} less than with the smallest batteries"
    built = _built(front, found, "least_cost")
    return (
        f"In {problem.attrs['grid']}, the cheapest design has {built}. "
        f"{span_of(problem)} the grid costs {wording.money(found['least_cost.cost'], currency)}"
        f"{less if saving > 0 else ''}."
    )


def _least_losses(front: xr.Dataset, found: dict[str, float], currency: str) -> str:
    more = found["least_losses.cost"] - found["least_cost.cost"]
    return (
        f"Losses can fall to {wording.energy(found['least_losses.losses_mwh'])}, with "
        f"{_built(front, found, 'least_losses')}, for {wording.money(more, currency)} more."
    )


def span_of(problem: xr.Dataset) -> str:
    hours, each = problem.sizes["hour"], problem.attrs["day_hours"]
    if hours > each:
        return f"On the mean of {hours // each} weighted days"
    return f"Over {hours} hours" if hours > 1 else "In one hour"


def gap_to(bound: pd.DataFrame, cost: float) -> dict[str, float]:
    least = float(bound["lower_bound"].iloc[0])
    gap_percent = 100 * max(cost - least, 0) / (abs(cost) or 1) if pd.notna(least) else least
    return {"least_cost.lower_bound": least, "least_cost.gap_percent": gap_percent}


def bound_notes(found: dict[str, float]) -> list[str]:
    local = "The exact equations are not convex, so their optimum is a local one."
    if pd.isna(gap := found["least_cost.gap_percent"]):
        return [f"{local} Their relaxation could not be solved, so there is no bound."]
    return [f"{local} Their relaxation proves that none costs over {gap:.2f} % less."]


def broken_limits(solved: xr.Dataset, system: StorageSystem) -> list[str]:
    """What a power flow of its own makes of each design's dispatch."""
    remedy = " Set equations to exact." * (system.equations == "relaxed")
    warnings, count = [], solved.sizes["design"]
    if lost := int(solved["flow_cost"].isnull().any("hour").sum()):
        warnings.append(f"For {lost} of {count} designs the AC power flow has no solution.{remedy}")
    voltage, power = (
        solved[name].max("hour") for name in ("flow_voltage_excess_pu", "flow_overload_mva")
    )
    if broken := int(((voltage > _VOLTAGE_PU) | (power > _POWER_MVA)).sum()):
        warnings.append(
            f"In the AC power flow {broken} of {count} designs break a limit: a voltage by up to "
            f"{voltage.max():.2g} pu, a branch or a generator by up to {power.max():.2g} MVA."
            f"{remedy}"
        )
    return warnings


def _relaxation_notes(tables: dict[str, pd.DataFrame], found: dict[str, float]) -> list[str]:
    loosest = tables["cones"].iloc[0]
    notes = [
        f"The loosest cone is that of {loosest['component']} {loosest['name']}, with "
        f"{loosest['slack_mva']:.2g} MVA that no current explains.",
    ]
    if pd.notna(gap := found["flow_gap_percent"]):
        notes.append(
            "The relaxation bounds the cost from below. In an exact AC power flow, the cheapest "
            f"design costs {abs(gap):.2g} % {'more' if gap >= 0 else 'less'}."
        )
    return notes


def _notes(problem: xr.Dataset, tables: dict[str, pd.DataFrame]) -> list[str]:
    notes, cases = [], tables["load_cases"]
    days_each = problem.sizes["hour"] // problem.attrs["day_hours"]
    if problem["day"].values[0] != "given":
        notes.append(f"It is designed for {problem['day'].values[0]}.")
    if (others := tables["replay"].query(f"day != '{problem['day'].values[0]}'"))["saving"].count():
        notes.append(
            "Against the smallest batteries, the cheapest design promises to save "
            f"{others['promised_saving'].iloc[0]:z,.0f} a day. On "
            f"{days_each * others['saving'].count()} other days it saves "
            f"{others['saving'].mean():z,.0f} on average."
        )
    if len(failed := cases[cases["cost"].isna()]):
        notes.append(
            f"{len(failed)} of {len(cases)} load cases have no solution. {failed['note'].iloc[0]}"
        )
    return notes
