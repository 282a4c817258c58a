"""The tables and the answer of a `portfolio` study."""

from collections.abc import Iterator
from typing import Any

import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.solve.risk import risk_row
from skerry.studies.portfolio.island import Island
from skerry.studies.portfolio.measures import COSTS, ROUNDING, WORSE
from skerry.studies.portfolio.operation import accounts
from skerry.studies.portfolio.search import aggregated
from skerry.studies.portfolio.settings import APPROACHES, NO_RENEWABLES, Goals
from skerry.studies.portfolio.system_settings import System
from skerry.studies.portfolio.validation import validation_tables
from skerry.studies.portfolio.wording import in_words, weather_years

_CONVERGED_PERCENT = 1


def gather_results(
    profiles: xr.Dataset,
    system: System,
    replay: xr.Dataset,
    shards: list[xr.Dataset],
    folds: list[pd.DataFrame],
    goals: Goals,
    co2_cap_kt: float | None,
) -> dict[str, Any]:
    measures = replay["measure"].to_numpy().tolist()
    leading = [*goals.objectives, "co2_kt", *goals.constraints, *COSTS]
    leading = [name for name in dict.fromkeys(leading) if name in measures]
    capacities = replay["capacity"].to_pandas().rename_axis(columns=None)
    promised = replay["promised"].to_pandas()[leading]
    worst = aggregated(replay["delivered"].to_numpy(), measures, Goals())
    approach = replay["approach"].to_pandas().rename("approach")
    searched = approach.isin(APPROACHES)

    with_the_papers = replay["promised"].to_pandas()[list(dict.fromkeys([*leading, *measures[:3]]))]
    front = pd.concat([approach, capacities, with_the_papers], axis=1)
    above = (replay["delivered"] - replay["promised"]).sel(measure="co2_kt") > ROUNDING
    missed = above.sum("weather_year").to_pandas().where(searched)
    chosen = pd.concat(
        [
            approach,
            capacities,
            promised.add_prefix("promised_"),
            pd.DataFrame(worst, capacities.index, measures).add_prefix("worst_"),
            missed.rename("years_above_promised_co2"),
        ],
        axis=1,
    )[replay["chosen"].to_numpy() | ~searched]
    years = replay["delivered"].stack(row=["design", "weather_year"]).T.to_pandas()
    volumes = replay["hypervolume"].to_series().rename_axis(index={"search": "approach"})

    by_name = chosen.set_axis(chosen["approach"].where(lambda a: a != "fixed", chosen.index))
    samples, validation = xr.concat(shards, "sample"), validation_tables(folds)
    summary = _summary(replay, by_name.drop(columns="approach"), validation, goals, co2_cap_kt)
    if folds and (tested := validation["unseen_years"]["weather_year"].nunique()) < len(above):
        cause = "in the others, a search found no feasible design"
        if len(above) > 1:
            summary.notes.append(f"The validation covers {tested} of {len(above)} years: {cause}.")
    return {
        "summary": summary,
        "front": front[searched].reset_index(),
        "secondary_front": front[replay["secondary"].to_numpy()].reset_index(),
        "chosen": chosen.reset_index(),
        "years": years.rename_axis(columns=None).reset_index(),
        "convergence": volumes.reset_index(),
        "risk": _risk(samples, by_name, leading),
        "samples": samples,
        **accounts(Island(profiles, system), list(chosen.index), chosen[capacities.columns].values),
        **validation,
    }


def _risk(samples: xr.Dataset, designs: pd.DataFrame, measures: list[str]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "approach": name,
            "quantity": measure,
            "promised": designs.at[name, f"promised_{measure}"],
            **risk_row(
                samples["delivered"].sel(approach=name, measure=measure),
                "high" if WORSE[measure] > 0 else "low",
            ),
        }
        for name in APPROACHES
        for measure in measures
    )


def _summary(
    replay: xr.Dataset,
    designs: pd.DataFrame,
    validation: dict[str, pd.DataFrame],
    goals: Goals,
    co2_cap_kt: float | None,
) -> Summary:
    robust, count = designs.loc["robust"], replay.sizes["weather_year"]
    answer = (
        f"With {in_words(robust[replay['column'].values])}, CO2 is {robust['worst_co2_kt']:,.1f} "
        f"kt in {weather_years(count)}, against "
        f"{designs.at[NO_RENEWABLES, 'worst_co2_kt']:,.1f} kt without renewables."
    )
    if "worst_lcoe_per_mwh" in robust:
        lcoe = robust["worst_lcoe_per_mwh"]
        answer += f" Its LCOE is at most {lcoe:,.0f} {replay.attrs['currency']}/MWh."
    quantities = {f"{name}.{key}": value for (name, key), value in designs.stack().dropna().items()}
    for (system, measure), value in replay["as_it_is"].to_series().items():
        quantities[f"{system}.{measure}"] = value
    for row in validation["validation"].itertuples():
        quantities[f"{row.approach}.unseen_{row.quantity}_missed_percent"] = row.missed_percent
    for row in validation["price_of_robustness"].itertuples():
        quantities[f"price_of_robustness.{row.quantity}"] = row.price
    if "robust.unseen_co2_kt_missed_percent" in quantities:
        answer += (
            " In years that its search never saw, a robust design exceeds its promised CO2 "
            f"{quantities['robust.unseen_co2_kt_missed_percent']:.0f} % of the time, and one "
            f"chosen on a single year {quantities['nominal.unseen_co2_kt_missed_percent']:.0f} %."
        )
    elif count > 1:
        nominal = designs.loc["nominal"]
        answer += (
            f" The design chosen on {replay.attrs['nominal_year']} alone promises "
            f"{nominal['promised_co2_kt']:,.1f} kt, and exceeds that in "
            f"{nominal['years_above_promised_co2']:.0f} of the years."
        )
    return Summary(
        answer=answer,
        data_labels=replay.attrs["data_labels"].splitlines(),
        quantities=quantities,
        notes=[*replay.attrs["notes"].splitlines(), *_cautions(replay, designs, goals, co2_cap_kt)],
        max_residual=replay.attrs["max_residual"],
    )


def _cautions(
    replay: xr.Dataset, designs: pd.DataFrame, goals: Goals, co2_cap_kt: float | None
) -> Iterator[str]:
    yield f"Each front's recommended design is {replay.attrs['rule']}."
    if "annual_cost_million" not in replay["measure"]:
        yield "No costs are given, so they play no part in the choice."
    elif not set(COSTS) & set(goals.objectives):
        yield "Cost is not an objective, so cheaper designs may lie off the fronts."
    if replay.sizes["weather_year"] == 1:
        yield "The inputs hold one weather year, so nothing here measures robustness."
    for name in APPROACHES:
        if co2_cap_kt and designs.at[name, "promised_co2_kt"] > co2_cap_kt:
            yield f"No {name} design is under the cap of {co2_cap_kt:g} kt; the cleanest is shown."
        volume = replay["hypervolume"].sel(search=name, seed="merged").to_series()
        half = max(volume.index[volume.index <= volume.index[-1] / 2], default=1)
        if (gain := 100 * (1 - volume[half] / (volume.iloc[-1] or 1))) > _CONVERGED_PERCENT:
            yield (
                f"The {name} front gained {gain:.1f} % of its hypervolume after generation {half}, "
                "so it may not have converged. Raise search.generations."
            )
