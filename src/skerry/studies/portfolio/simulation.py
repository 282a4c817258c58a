"""`mode: simulate`: one fixed design in every hour of every weather year."""

from math import isfinite
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.conclusions import Assumed, conclude
from skerry.economics.appraisal import Appraisal
from skerry.studies.portfolio.answer import (
    cost_notes,
    in_words,
    life_cycle_quantities,
    operation_notes,
    parts_of,
    weather_years,
    what_varied,
)
from skerry.studies.portfolio.cautions import operation_warnings
from skerry.studies.portfolio.check import check_designs
from skerry.studies.portfolio.first_screen import Comparison
from skerry.studies.portfolio.frequency import add_frequency
from skerry.studies.portfolio.goals import Goals
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import ROUNDING, WORSE
from skerry.studies.portfolio.operation import (
    advised_design,
    as_run,
    hourly_results,
    worst_week,
)
from skerry.studies.portfolio.outlook import Outlook
from skerry.studies.portfolio.problem import aggregated
from skerry.studies.portfolio.projection import Projection
from skerry.studies.portfolio.system_settings import IslandSystem
from skerry.studies.portfolio.tables import hourly_table
from skerry.studies.portfolio.timeline import timeline_of
from skerry.studies.portfolio.use_tables import accounts

NAME = "simulated"


def simulate(
    profiles: xr.Dataset,
    system: IslandSystem,
    goals: Goals,
    assumed: Assumed,
    trips: xr.Dataset | None = None,
) -> dict[str, Any]:
    """Each capacity's two bounds are the same."""
    island = Island(profiles, system)
    design = advised_design(island, None)
    (hardest, aged) = as_run(island, None)
    projection = Projection(island, {NAME: design})
    residual = max(check_designs(hardest, aged[None], year) for year in island.years)
    by_year = Outlook(island, list(island.years.values())).performance(design[None])
    years = pd.DataFrame(by_year[:, 0], list(island.years), island.measures)
    worst, judged = (
        pd.Series(aggregated(by_year, island.measures, how)[0], island.measures)
        for how in (Goals(), goals)
    )
    burnt = f"the plant burns {wording.energy(1000 * worst['fuel_gwh'])}"
    if system.generators:
        hours = wording.number(worst["running_hours"])
        burnt = f"the sets burn {wording.volume(worst['fuel_l'])} in {hours} running hours"
    appraisals = [projection.appraisal(NAME)] if system.priced else []
    varies = len(years) > 1 or system.ages
    co2 = "up to " * varies + wording.mass(1000 * worst["co2_kt"])
    supply = _supply(worst["unserved_percent"], appraisals)
    answer = f"With {in_words(island, design)}, CO2 is {co2} a year. {supply}"
    parts = list(parts_of(island, NAME, design))
    broken = [
        f"{name} is {judged[name]:.4g}, beyond its limit of {limit:g}. "
        f"Change the design, or constraints.{name}."
        for name, limit in goals.limits.items()
        if WORSE[name] * (judged[name] - limit) > ROUNDING
    ]
    quantities = pd.concat([years.mean(), worst.add_prefix("worst_")]).add_prefix(f"{NAME}.")
    summary = Summary(
        answer=answer,
        **Comparison(projection, NAME, _base_case(island, design)).screen(parts),
        warnings=[*operation_warnings(island, None), *broken],
        data_labels=profiles.attrs["data_labels"].splitlines(),
        quantities=quantities.to_dict(),
        notes=[
            f"In {weather_years(profiles, system)}, {burnt}."
            + " The key figures are those of the mean year." * varies,
            *profiles.attrs["notes"].splitlines(),
            *what_varied(profiles),
            *operation_notes(system),
            *cost_notes(island),
        ],
        max_residual=residual,
    )
    for one in appraisals:
        summary.quantities |= life_cycle_quantities(one, NAME)
    frequency = add_frequency(summary, trips)
    steps = hourly_results(hardest, profiles, aged)
    return {
        **conclude(summary, assumed, series=[profiles], parts=parts, appraisals=appraisals),
        "hourly": hourly_table(steps),
        "years": years.rename_axis("weather_year").reset_index(),
        **accounts(projection, [NAME]),
        "life": projection.table(),
        "frequency": frequency,
        "week": worst_week(steps),
        "months": steps.drop_vars("weather_year").groupby("time.month").mean(),
        "timeline": timeline_of(steps, profiles, system),
    }


def _supply(unserved_percent: float, appraisals: list[Appraisal]) -> str:
    served = "All demand is served"
    if unserved_percent > ROUNDING:
        served = f"Up to {wording.number(unserved_percent)} % of demand goes unserved"
    for one in appraisals:
        if isfinite(lcoe := one.figures["lcoe_per_mwh"]):
            served += f", and energy costs {wording.per_mwh(lcoe, one.economics.currency)}"
    return f"{served}."


def _base_case(island: Island, design: np.ndarray) -> tuple[Projection, str] | None:
    """With the same sets: the parts that are paid for, or without costs nothing else."""
    is_priced = island.system.priced
    base = np.array([one.standing * (is_priced or one.is_of_sets) for one in island.capacities])
    return None if np.array_equal(base, design) else (Projection(island, {NAME: base}), NAME)
