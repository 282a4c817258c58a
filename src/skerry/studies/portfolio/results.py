"""The tables and the answer of a `portfolio` study."""

from typing import Any

import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.solve.risk import risk_row
from skerry.studies.portfolio.measures import MEASURES, OBJECTIVES, WORSE, worst_of
from skerry.studies.portfolio.settings import APPROACHES, BATTERY, NO_RENEWABLES


def gather_results(
    replay: xr.Dataset, shards: list[xr.Dataset], co2_cap_kt: float | None
) -> dict[str, Any]:
    capacities = replay["capacity"].to_pandas().rename_axis(columns=None)
    promised = replay["promised"].to_pandas()[list(OBJECTIVES)]
    worst = pd.DataFrame(worst_of(replay["delivered"].to_numpy()), capacities.index, MEASURES)
    approach = replay["approach"].to_pandas().rename("approach")

    front = pd.concat([approach, capacities, promised], axis=1)[approach.isin(APPROACHES)]
    margins = (replay["delivered"] - replay["promised"]) * xr.DataArray(WORSE, dims="measure")
    missed = (margins.sel(measure="co2_kt") > 1e-9).sum("weather_year").to_pandas()
    chosen = pd.concat(
        [
            approach,
            capacities,
            promised.add_prefix("promised_"),
            worst.add_prefix("worst_"),
            missed.where(approach.isin(APPROACHES)).rename("years_above_promised_co2"),
        ],
        axis=1,
    )[replay["chosen"].to_numpy() | ~approach.isin(APPROACHES)]
    years = replay["delivered"].stack(row=["design", "weather_year"]).T.to_pandas()

    by_name = chosen.set_axis(chosen["approach"].where(lambda a: a != "fixed", chosen.index))
    samples = xr.concat(shards, "sample")
    risk = pd.DataFrame(
        {
            "approach": name,
            "quantity": measure,
            "promised": by_name.at[name, f"promised_{measure}"],
            **risk_row(
                samples["delivered"].sel(approach=name, measure=measure),
                "high" if WORSE[MEASURES.index(measure)] > 0 else "low",
            ),
        }
        for name in APPROACHES
        for measure in OBJECTIVES
    )
    return {
        "summary": _summary(replay, by_name.drop(columns="approach"), co2_cap_kt),
        "front": front.reset_index(),
        "chosen": chosen.reset_index(),
        "years": years.rename_axis(columns=None).reset_index(),
        "risk": risk,
        "samples": samples,
    }


def _summary(replay: xr.Dataset, designs: pd.DataFrame, co2_cap_kt: float | None) -> Summary:
    robust, nominal = designs.loc["robust"], designs.loc["nominal"]
    count, notes = replay.sizes["weather_year"], replay.attrs["notes"].splitlines()
    answer = (
        f"{_in_words(robust[replay['column'].values])} hold CO2 to {robust['worst_co2_kt']:.1f} kt "
        f"a year in the worst of {count} weather year{'s' * (count > 1)}, against "
        f"{designs.at[NO_RENEWABLES, 'worst_co2_kt']:.1f} kt without renewables."
    )
    if count > 1:
        answer += (
            f" The design chosen on {replay.attrs['nominal_year']} alone promises "
            f"{nominal['promised_co2_kt']:.1f} kt, exceeds that in "
            f"{nominal['years_above_promised_co2']:.0f} of the years, and reaches "
            f"{nominal['worst_co2_kt']:.1f} kt."
        )
    else:
        notes.append("The inputs hold one weather year, so nothing here measures robustness.")
    for name in APPROACHES:
        if co2_cap_kt and designs.at[name, "promised_co2_kt"] > co2_cap_kt:
            notes.append(
                f"No {name} design is under the cap of {co2_cap_kt:g} kt; the cleanest is shown."
            )
    rule = "the best balance of CO2 and mismatch"
    if co2_cap_kt:
        rule = f"the least mismatch under {co2_cap_kt:g} kt"
    notes.append(f"Each front's chosen design has {rule}. Cost plays no part in the choice.")
    quantities = {f"{name}.{key}": value for (name, key), value in designs.stack().dropna().items()}
    for measure in ("co2_kt", "fuel_gwh"):
        quantities[f"reference.{measure}"] = float(replay["reference"].sel(measure=measure))
    return Summary(
        answer=answer[0].upper() + answer[1:],
        data_labels=replay.attrs["data_labels"].splitlines(),
        quantities=quantities,
        notes=notes,
        max_residual=replay.attrs["max_residual"],
    )


def _in_words(capacities: pd.Series) -> str:
    """The capacities that matter: those above a two-hundredth of the largest."""
    built = capacities[capacities > capacities.max() / 200]
    parts = [
        f"{size:,.1f} MWh of battery"
        if column == BATTERY
        else f"{size:,.1f} MW of {str(column).removesuffix('_mw').replace('_', ' ')}"
        for column, size in built.items()
    ]
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]])) or "no renewables"
