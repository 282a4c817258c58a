"""The summary of an `overplanting` study."""

from collections.abc import Iterator

import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.economics.appraisal import Appraisal
from skerry.series.axis import DAY, step_of
from skerry.studies.overplanting.settings import FarmCosts

_RATINGS_AGREE, _ORDINARY = 0.03, 0.05
_NEAR_THE_TOP = 0.98
_NEARLY_A_YEAR = 330
"""Days. Fewer leave out much of a season."""
_SECTION_QUANTITIES = ["computed_rating_a", "ta_k_m_w", "tb_k_m_w", "qa_j_m_k", "qb_j_m_k"]


def summarise(
    series: xr.Dataset,
    operation: xr.Dataset,
    tables: dict[str, pd.DataFrame],
    costs: FarmCosts,
    appraisal: Appraisal,
) -> Summary:
    """`appraisal` is of the trader's best farm under the dynamic limit."""
    best = tables["best"].query("strategy == 'trader'").set_index("limit")
    return Summary(
        answer=f"{_answer(best, operation, costs)} {appraisal.sentence()}",
        warnings=_warnings(series, operation, tables, costs),
        data_labels=series.attrs["data_labels"].splitlines(),
        quantities=_quantities(operation, tables),
        notes=[*_findings(best, operation, costs), *_notes(series, operation, tables, best)],
        max_residual=operation.attrs["max_residual"],
    )


def _answer(best: pd.DataFrame, operation: xr.Dataset, costs: FarmCosts) -> str:
    circuits, rating = operation.attrs["circuits"], wording.power(operation.attrs["rated_mw"])
    cables = f"a cable of {rating}" if circuits == 1 else f"{circuits} circuits of {rating} in all"
    if operation["rate"].max() <= 1:
        return f"No farm larger than {cables} was tried: add rates above 1."
    row = best.loc["dynamic"]
    if not _is_overplanted(row, costs):
        return f"On {cables}, no extra turbine pays for itself."
    return (
        f"Build {wording.power(row['capacity_mw'])} of wind on {cables}, and curtail only when "
        "the conductor reaches its temperature limit."
    )


def _is_overplanted(row: pd.Series, costs: FarmCosts) -> bool:
    return bool(row["extra_turbines"] > 0 if costs.whole_turbines else row["rate"] > 1)


def _findings(best: pd.DataFrame, operation: xr.Dataset, costs: FarmCosts) -> Iterator[str]:
    if operation["rate"].max() <= 1:
        return
    currency = costs.economics.currency
    yield (
        "The answer is for the dynamic limit, which follows the conductor's temperature. The "
        "static limit holds the current to the cable's rating."
    )
    for limit, row in best.iterrows():
        if _is_overplanted(row, costs):
            yield (
                f"Under the {limit} limit the best farm has {wording.power(row['capacity_mw'])}: "
                f"a rate of {row['rate']:.3g}, or {_extra(row['extra_turbines'], costs)} "
                f"{wording.money(1e6 * row['npv_gain_million'], currency)} of NPV."
            )
        else:
            yield f"Under the {limit} limit no extra turbine pays for itself."
    cheapest = " and ".join(
        f"{row['least_lcoe_rate']:.3g} ({limit}, "
        f"{wording.per_mwh(row['least_lcoe_per_mwh'], currency)})"
        for limit, row in best.iterrows()
    )
    yield f"Energy is cheapest at rates of {cheapest}."


def _extra(turbines: int, costs: FarmCosts) -> str:
    size = wording.power(costs.turbine_mw)
    if turbines == 1:
        return f"one more turbine of {size}, which adds"
    return (
        f"{turbines} more turbines of {size}, which add"
        if turbines
        else "less than one turbine more, which adds"
    )


def _quantities(operation: xr.Dataset, tables: dict[str, pd.DataFrame]) -> dict[str, float]:
    found = {"rated_mw": operation.attrs["rated_mw"]}
    for row in tables["best"].to_dict("records"):
        name = f"{row['limit']}.{row['strategy']}"
        found[f"{name}.best_rate"] = row["rate"]
        for key in ("capacity_mw", "npv_million", "least_lcoe_rate", "least_lcoe_per_mwh"):
            found[f"{name}.{key}"] = row[key]
    revenue = tables["revenue"]
    first = tables["commitments"].query("rate == 1").iloc[0]
    for row in revenue.to_dict("records"):
        limit, rate = row["limit"], f"{row['rate']:g}"
        found[f"{limit}.{row['strategy']}.{rate}.revenue_percent"] = row["revenue_percent"]
        share = row["curtailed_mwh"] / first[["delivered_mwh", "curtailed_mwh", "lost_mwh"]].sum()
        found[f"{limit}.{rate}.curtailed_percent"] = 100 * share
    for row in tables["sections"].to_dict("records"):
        found |= {f"{row['section']}.{key}": row[key] for key in _SECTION_QUANTITIES}
    return found | {"max_temperature_c": revenue["max_temperature_c"].max()}


def _warnings(
    series: xr.Dataset, operation: xr.Dataset, tables: dict[str, pd.DataFrame], costs: FarmCosts
) -> list[str]:
    warnings = []
    given_a = operation.attrs["given_rating_a"]
    computed_a = tables["sections"]["computed_rating_a"].min()
    is_reconciled = operation.attrs["loss_factor"] != 1
    if given_a and abs(given_a / computed_a - 1) > (_ORDINARY if is_reconciled else _RATINGS_AGREE):
        follows = "" if is_reconciled else ", which the dynamic limit follows,"
        warnings.append(
            f"cable.rating_a is {given_a:,.0f} A, but the layers and the soil{follows} give "
            f"{computed_a:,.0f} A. Check that they are this cable's, and that the rating is for "
            "this depth, soil and temperature."
        )
    if (days := series.sizes["time"] * step_of(series) // DAY) < _NEARLY_A_YEAR:
        warnings.append(
            f"The wind covers {days} days, which are scaled up to a year. Give a whole year of it."
        )
    if 0 < (limit_mw := costs.grid_limit_mw or 0) < operation.attrs["rated_mw"]:
        warnings.append(
            f"grid_limit_mw is {wording.power(limit_mw)}, which is below the cable's rating. The "
            "grid limits the farm and the cable does not. Try a smaller cable, or rates below 1."
        )
    return warnings


def _notes(
    series: xr.Dataset, operation: xr.Dataset, tables: dict[str, pd.DataFrame], best: pd.DataFrame
) -> list[str]:
    notes = [
        "The best rates are the trader's, who bids from past prices.",
        "The optimal strategy knows the prices and the wind. It is a bound, and not a plan.",
    ]
    if (factor := operation.attrs["loss_factor"]) != 1:
        notes.append(
            f"The layers give {tables['sections']['computed_rating_a'].min():,.0f} A. So that "
            f"cable.rating_a of {operation.attrs['given_rating_a']:,.0f} A just reaches the limit, "
            f"the losses in the cable's metal are taken {factor:.3f} times."
        )
    at_best = (
        tables["value"].merge(best.loc[["dynamic"], ["strategy", "rate"]].reset_index()).iloc[0]
    )
    if lost := at_best["lost_mwh"]:
        percent = 100 * lost / (at_best["delivered_mwh"] + lost)
        notes.append(f"Under the dynamic limit the best farm loses {percent:.1f} % in the cable.")
    if (best["least_lcoe_rate"] > _NEAR_THE_TOP * float(operation["rate"].max())).any():
        notes.append("Energy is cheapest at the highest rate tried, and may be cheaper beyond it.")
    if (best["npv_million"] < 0).all():
        notes.append("At these costs and prices the farm as a whole loses money at every rate.")
    if (wind_year := series.attrs["wind_year"]) != series.attrs["base_price_year"]:
        notes.append(
            f"The wind of {wind_year} meets the prices of {series.attrs['base_price_year']}, so "
            "prices do not fall when it blows."
        )
    if series["at_risk"].sum() < 2:
        notes.append(
            "There is one price year, or one run of years as long as the wind's. So the risk table "
            "leaves prices out, and parts.csv delivers on the prices that chose the farm."
        )
    if len(tables["risk"]) and (count := tables["risk"]["samples"].max()) < 20:
        notes.append(
            f"The risk table has {count} cases at most, so its cvar5 is the worst of them."
        )
    residual_k = operation.attrs["max_residual_k"]
    return [*notes, f"Temperatures are within {residual_k:.2g} K of direct superposition."]
