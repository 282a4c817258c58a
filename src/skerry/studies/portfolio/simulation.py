"""`mode: simulate`: one fixed design in every hour of every weather year."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.studies.portfolio.check import check_designs
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import ROUNDING, WORSE
from skerry.studies.portfolio.operation import accounts, hourly_results, hourly_table, worst_week
from skerry.studies.portfolio.search import aggregated
from skerry.studies.portfolio.settings import Goals
from skerry.studies.portfolio.system_settings import System
from skerry.studies.portfolio.wording import in_words, weather_years

NAME = "simulated"


def simulate(
    profiles: xr.Dataset, system: System, capacities: dict[str, float], goals: Goals
) -> dict[str, Any]:
    island, design = Island(profiles, system), np.array([list(capacities.values())], float)
    residual = max(check_designs(island, design, year) for year in island.years)
    by_year = island.performance(design, island.years.values())
    years = pd.DataFrame(by_year[:, 0], list(island.years), island.measures)
    worst, judged = (
        pd.Series(aggregated(by_year, island.measures, how)[0], island.measures)
        for how in (Goals(), goals)
    )
    answer = (
        f"With {in_words(pd.Series(capacities))}, CO2 is {worst['co2_kt']:,.1f} kt in "
        f"{weather_years(len(years))}, the plant burns {worst['fuel_gwh']:,.1f} GWh, and "
        f"{worst['unserved_percent']:.2f} % of demand goes unserved."
    )
    if system.priced:
        answer += f" The LCOE is {worst['lcoe_per_mwh']:,.1f} {system.economics.currency}/MWh."
    broken = [
        f"{name} is {judged[name]:.4g}, beyond its limit of {limit:g}."
        for name, limit in goals.limits.items()
        if WORSE[name] * (judged[name] - limit) > ROUNDING
    ]
    quantities = pd.concat([years.mean(), worst.add_prefix("worst_")]).add_prefix(f"{NAME}.")
    hours = hourly_results(island, profiles, design[0])
    return {
        "summary": Summary(
            answer=answer,
            data_labels=profiles.attrs["data_labels"].splitlines(),
            quantities=quantities.to_dict(),
            notes=[*profiles.attrs["notes"].splitlines(), *broken],
            max_residual=residual,
        ),
        "hourly": hourly_table(hours),
        "years": years.rename_axis("weather_year").reset_index(),
        **accounts(island, [NAME], design),
        "week": worst_week(hours),
        "months": hours.drop_vars("weather_year").groupby("time.month").mean(),
    }
