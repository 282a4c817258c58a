"""The tables of a `portfolio` study that searches. `verdict` words its answer."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.conclusions import Assumed, conclude
from skerry.solve.risk import risk_row
from skerry.studies.portfolio import business_case, regret
from skerry.studies.portfolio.advice_settings import Advice, DrawnFutures
from skerry.studies.portfolio.answer import parts_of
from skerry.studies.portfolio.first_screen import Comparison
from skerry.studies.portfolio.frequency import add_frequency
from skerry.studies.portfolio.goals import APPROACHES, Goals
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import COSTS, PRESENT_COST, ROUNDING, WORSE
from skerry.studies.portfolio.operation import as_run, hourly_results
from skerry.studies.portfolio.problem import aggregated
from skerry.studies.portfolio.projection import Projection
from skerry.studies.portfolio.settings import KNEE, NO_RENEWABLES
from skerry.studies.portfolio.system_settings import IslandSystem
from skerry.studies.portfolio.timeline import timeline_of
from skerry.studies.portfolio.use_tables import accounts
from skerry.studies.portfolio.validation import validation_tables
from skerry.studies.portfolio.verdict import Verdict


def gather_results(
    profiles: xr.Dataset,
    system: IslandSystem,
    replay: xr.Dataset,
    further: xr.Dataset,
    shards: list[xr.Dataset],
    folds: list[pd.DataFrame],
    goals: Goals,
    advice: Advice,
    assumed: Assumed,
    threads: int,
    futures: DrawnFutures | None = None,
    trips: xr.Dataset | None = None,
    bound: xr.Dataset | None = None,
) -> dict[str, Any]:
    """`further` is the replay's advice."""
    island = Island(profiles, system, threads)
    samples = xr.concat(shards, "sample")
    costs = [name for name in COSTS if name != PRESENT_COST or name == further.attrs["cost"]]
    leading = [*goals.objectives, "co2_kt", *goals.constraints, *costs]
    leading = [name for name in dict.fromkeys(leading) if name in island.measures]
    tables = _fronts_and_chosen(replay, leading) | validation_tables(folds)
    chosen = tables["chosen"].set_index("design")
    robust_first = chosen.sort_values("approach", key=lambda one: one != "robust", kind="stable")
    columns = [one.column for one in island.capacities]
    designs = dict(zip(robust_first.index, robust_first[columns].to_numpy(float), strict=True))
    further = further.assign_coords(
        design=[_unlike(name, designs) for name in further["design"].values]
    )
    advised = dict(
        zip(further["design"].values.tolist(), further["capacity"].to_numpy(), strict=True)
    )
    projection = Projection(island, designs | advised)
    recommended = next(iter(designs))

    by_name = chosen.set_axis(chosen["approach"].where(lambda one: one != "fixed", chosen.index))
    by_name = by_name[~by_name.index.duplicated(keep="last")]  # One to compare may be called knee.
    tables |= accounts(projection, list(chosen.index)) | {"life": projection.table()}
    tables |= _of_money(projection, further, by_name) | _NO_FUTURES
    tables["risk"] = _risk(
        samples, by_name, [*leading, *goals.limits] if system.generators else leading
    )
    if futures and system.priced:
        rivals = {
            name: one for name, one in advised.items() if not (one == designs[recommended]).all()
        }
        today = next(iter(advised.values()))
        rivals = {name: one for name, one in designs.items() if name != NO_RENEWABLES} | rivals
        tables["tornado"] = regret.tornado(island, futures, designs[recommended], today)
        tables["regret"], tables["futures"] = regret.regrets(island, futures, goals, advice, rivals)
    appraisals = [projection.appraisal(name) for name in projection.designs if system.priced]
    numbers = by_name.drop(columns="approach")
    verdict = Verdict(profiles, projection, replay, numbers, tables, goals, advice, samples)
    summary = verdict.summary(appraisals, bound, has_folds=bool(folds))
    tables["frequency"] = add_frequency(summary, trips)
    given = [*chosen.index[chosen["approach"] == "fixed"], *list(advised)[:1]]
    parts = [
        part
        for name, design in projection.designs.items()
        for part in parts_of(island, name, design, name not in given, name == recommended)
    ]
    base = next(iter(advised)) if system.priced else NO_RENEWABLES
    screen = Comparison(projection, recommended, (projection, base)).screen(
        [part for part in parts if part.design == recommended],
        tables["savings"].iloc[0] if system.priced else None,
    )
    summary = summary.model_copy(update=screen)
    shared = conclude(summary, assumed, series=[profiles], parts=parts, appraisals=appraisals)
    hardest, aged = as_run(island, replay)
    timeline = timeline_of(hourly_results(hardest, profiles, aged), profiles, system)
    return shared | tables | {"samples": samples, "timeline": timeline}


_NO_FUTURES = {
    "tornado": pd.DataFrame(columns=regret.TORNADO),
    "regret": pd.DataFrame(columns=regret.REGRET),
    "futures": pd.DataFrame(columns=["future", "weather_year", "design"]),
}


def _unlike(name: str, taken: Any) -> str:
    """A design of `compare` may have any name."""
    return _unlike(f"{name}*", taken) if name in taken else str(name)


def _fronts_and_chosen(replay: xr.Dataset, leading: list[str]) -> dict[str, pd.DataFrame]:
    measures = replay["measure"].to_numpy().tolist()
    capacities = replay["capacity"].to_pandas().rename_axis(columns=None)
    promised = replay["promised"].to_pandas()
    approach = replay["approach"].to_pandas().rename("approach")
    searched = approach.isin(APPROACHES)
    worst = aggregated(replay["delivered"].to_numpy(), measures, Goals())
    front = pd.concat(
        [approach, capacities, promised[list(dict.fromkeys([*leading, *measures[:3]]))]], axis=1
    )
    above = (replay["delivered"] - replay["promised"]).sel(measure="co2_kt") > ROUNDING
    every = pd.concat(
        [
            approach,
            capacities,
            promised[leading].add_prefix("promised_"),
            pd.DataFrame(worst, capacities.index, measures).add_prefix("worst_"),
            above.sum("weather_year")
            .to_pandas()
            .where(searched)
            .rename("years_above_promised_co2"),
        ],
        axis=1,
    )
    chosen = every[replay["chosen"].to_numpy()]
    knee = every[replay["knee"].to_numpy()]
    knee = knee.assign(approach=KNEE).rename(lambda _: _unlike(KNEE, every.index))
    years = replay["delivered"].stack(row=["design", "weather_year"]).T.to_pandas()
    volumes = replay["hypervolume"].to_series().rename_axis(index={"search": "approach"})
    return {
        "front": front[replay["on_front"].to_numpy()].reset_index(),
        "secondary_front": front[replay["secondary"].to_numpy()].reset_index(),
        "chosen": pd.concat([chosen, knee, every[~searched]]).reset_index(),
        "years": years.rename_axis(columns=None).reset_index(),
        "convergence": volumes.reset_index(),
    }


def _of_money(
    projection: Projection, further: xr.Dataset, by_name: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    if not projection.island.system.priced:
        return {
            "savings": pd.DataFrame(columns=business_case.SAVINGS),
            "co2_steps": pd.DataFrame(columns=["design", "co2_cap_kt", "cost_per_t"]),
            "alternatives": pd.DataFrame(columns=["design", "extra_cost_percent"]),
        }
    today = str(further["design"].values[0])
    cost = by_name.at["robust", f"promised_{further.attrs['cost']}"]
    return {
        "savings": business_case.savings(
            projection, [one for one in projection.designs if one != today], today
        ),
        "co2_steps": business_case.co2_steps(further, projection),
        "alternatives": business_case.alternatives(further, projection, cost),
    }


def _risk(samples: xr.Dataset, designs: pd.DataFrame, measures: list[str]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "approach": name,
            "quantity": measure,
            "promised": designs.loc[name].get(f"promised_{measure}", np.nan),
            **risk_row(
                samples["delivered"].sel(approach=name, measure=measure),
                "high" if WORSE[measure] > 0 else "low",
            ),
        }
        for name in APPROACHES
        for measure in dict.fromkeys(measures)
    )
