"""The tables and the answer of a `microgrid` study."""

from typing import Any, Literal

import numpy as np
import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.conclusions import Assumed, conclude, is_given
from skerry.series.variables import merged_labels
from skerry.solve.risk import risk_row
from skerry.studies.microgrid.answer import answer_of, findings_of, warnings_of_a_pass
from skerry.studies.microgrid.endurance import judged, outlook_of
from skerry.studies.microgrid.first_screen import screen_of, timeline_of
from skerry.studies.microgrid.measures import measures
from skerry.studies.microgrid.settings import Components, Criteria

_BAD: dict[str, Literal["low", "high"]] = {
    "bus_min_v": "low",
    "bus_max_v": "high",
    "settling_s": "high",
    "hydrogen_nm3_h": "low",
}


def gather_results(
    runs: dict[str, xr.Dataset],
    benches: dict[str, Any],
    shards: list[pd.DataFrame],
    parts: Components,
    criteria: Criteria,
    assumed: Assumed,
) -> dict[str, Any]:
    bare = parts.model_copy(update={"battery": None})
    cases = pd.DataFrame(
        {"case": name, **measures(run, parts if name == "with_battery" else bare)}
        for name, run in runs.items()
    )
    seeds = pd.concat([cases[:1].drop(columns="case").assign(seed=0), *shards], ignore_index=True)
    seeds.insert(0, "seed", seeds.pop("seed"))
    outlook = outlook_of(seeds, parts)
    seeds = judged(seeds, outlook, criteria)
    rows = [judged(cases[:1], outlook, criteria)]
    if parts.battery:
        rows.append(judged(cases[1:], outlook_of(cases[1:], bare), criteria))
    cases = pd.concat(rows)
    numbers = cases.drop(columns="failure").set_index("case").stack().dropna()
    ahead = {
        "seeds.supply_percent": outlook.supply_percent,
        "seeds.battery_drift_kw": outlook.drift_kw,
        "seeds.endurance_s": outlook.endurance_s,
        "seeds.battery_full_s": outlook.full_s,
        "seeds.failure_s": seeds["failure_s"].min(),
    }
    quantities = {
        "passes": seeds["passes"].all(),
        "seeds.passed_percent": 100 * seeds["passes"].mean(),
        "seeds.bus_min_v": seeds["bus_min_v"].min(),
        "seeds.bus_max_v": seeds["bus_max_v"].max(),
        **{".".join(key): value for key, value in numbers.items()},
        **_bench_quantities(benches),
        **{name: value for name, value in ahead.items() if np.isfinite(value)},
    }
    doubts = warnings_of_a_pass(parts, outlook, criteria, is_given(assumed, "endurance_minutes"))
    simulated = [*runs.values(), *(benches[n] for n in ("turbine", "array") if n in benches)]
    summary = Summary(
        answer=answer_of(seeds, parts, outlook, criteria),
        **screen_of(cases, seeds, parts),
        warnings=list(doubts) if quantities["passes"] else [],
        data_labels=merged_labels(runs.values()),
        quantities={name: float(value) for name, value in quantities.items()},
        notes=[
            *findings_of(cases, seeds, parts, outlook, criteria),
            "The plant's converters are averaged: they have no ripple and no switching loss.",
            "Constants that you did not set are typical ones, and the default cell is calibrated "
            "on two published points.",
            "The benches test single parts in a weather of their own, which their figures label. "
            "The verdict does not rest on them.",
            "The check is of the energy balance, and its unit is the per cent.",
        ],
        max_residual=max(
            seeds["energy_residual_percent"].max(), *(one.max_residual for one in simulated)
        ),
    )
    risk = [{"quantity": name, **risk_row(seeds[name], bad)} for name, bad in _BAD.items()]
    return {
        **conclude(summary, assumed, series=runs.values()),
        "timeline": timeline_of(next(iter(runs.values())), parts),
        "cases": cases,
        "seeds": seeds,
        "risk": pd.DataFrame(risk),
        "converter": benches.get("levels", pd.DataFrame(columns=["level"])),
        "solvers": benches.get("solvers", pd.DataFrame(columns=["level"])),
    }


def _bench_quantities(benches: dict[str, Any]) -> dict[str, float]:
    cell = benches["cell"].isel(time_s=-1)
    found = {f"cell.{name}": cell[name] for name in ("hydrogen_nm3_h", "oxygen_nm3_h")}
    found["cell.current_a_m2"] = cell.attrs["current_a_m2"]
    if (turbine := benches.get("turbine")) is not None:
        tracking = turbine.isel(time_s=turbine["region"].to_numpy() == "tracking")
        found["turbine.best_cp"] = turbine.attrs["best_cp"]
        if tracking.sizes["time_s"]:
            found["turbine.tracked_cp"] = (
                tracking["rotor_power"].sum() / tracking["power_in_the_wind"].sum()
            )
            found["turbine.tracked_ratio"] = tracking["tip_speed_ratio"].median()
    if (array := benches.get("array")) is not None:
        tenths = np.array_split(array["array_power"].to_numpy(), min(array.sizes["time_s"], 10))
        found["pv.first_w"], found["pv.last_w"] = tenths[0].mean(), tenths[-1].mean()
        if array["most_power"].sum() > 0:
            found["pv.tracked_percent"] = (
                100 * array["array_power"].sum() / array["most_power"].sum()
            )
        found["converter.switching_loss_w"] = benches["levels"]["switching_loss_w"].iloc[-1]
    return found
