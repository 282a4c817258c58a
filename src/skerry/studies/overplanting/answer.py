"""The summary of an `overplanting` study."""

import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.series.axis import DAY, step_of
from skerry.studies.overplanting.settings import LIMITS, FarmCosts

_SECTION_QUANTITIES = ["computed_rating_a", "ta_k_m_w", "tb_k_m_w", "qa_j_m_k", "qb_j_m_k"]


def summarise(
    series: xr.Dataset, operation: xr.Dataset, tables: dict[str, pd.DataFrame], costs: FarmCosts
) -> Summary:
    best = tables["best"].query("strategy == 'trader'").set_index("limit")
    return Summary(
        answer=_answer(best, operation, costs),
        data_labels=series.attrs["data_labels"].splitlines(),
        quantities=_quantities(operation, tables),
        notes=_notes(series, operation, tables, best, costs),
        max_residual=operation.attrs["max_residual"],
    )


def _answer(best: pd.DataFrame, operation: xr.Dataset, costs: FarmCosts) -> str:
    rating = f"The cable is rated at {operation.attrs['rated_mw']:,.0f} MW."
    if operation["rate"].max() <= 1:
        return f"{rating} No larger farm was tried: add rates above 1."
    verdicts = []
    for limit, row in best.iterrows():
        if row["rate"] > 1:
            verdicts.append(
                f"Under the {limit} limit the best farm has {row['capacity_mw']:,.0f} MW: a rate "
                f"of {row['rate']:g}, or {row['extra_turbines']} more turbines of "
                f"{costs.turbine_mw:g} MW, which add {row['npv_gain_meur']:,.1f} M€ of net "
                "present value."
            )
        else:
            verdicts.append(f"Under the {limit} limit no extra turbine pays for itself.")
    cheapest = " and ".join(
        f"{row['least_lcoe_rate']:g} ({limit}, {row['least_lcoe_eur_mwh']:,.1f} €/MWh)"
        for limit, row in best.iterrows()
    )
    return " ".join(
        [
            rating,
            *verdicts,
            f"Energy is cheapest at rates of {cheapest}.",
        ]
    )


def _quantities(operation: xr.Dataset, tables: dict[str, pd.DataFrame]) -> dict[str, float]:
    found = {"rated_mw": operation.attrs["rated_mw"]}
    for row in tables["best"].to_dict("records"):
        name = f"{row['limit']}.{row['strategy']}"
        found[f"{name}.best_rate"] = row["rate"]
        for key in ("capacity_mw", "npv_meur", "least_lcoe_rate", "least_lcoe_eur_mwh"):
            found[f"{name}.{key}"] = row[key]
    revenue = tables["revenue"]
    first = tables["commitments"].query("rate == 1").iloc[0]
    for row in revenue.to_dict("records"):
        limit, rate = row["limit"], f"{row['rate']:g}"
        found[f"{limit}.{row['strategy']}.{rate}.revenue_percent"] = row["revenue_percent"]
        share = row["curtailed_mwh"] / (first["delivered_mwh"] + first["curtailed_mwh"])
        found[f"{limit}.{rate}.curtailed_percent"] = 100 * share
    for row in tables["sections"].to_dict("records"):
        found |= {f"{row['section']}.{key}": row[key] for key in _SECTION_QUANTITIES}
    return found | {"max_temperature_c": revenue["max_temperature_c"].max()}


def _notes(
    series: xr.Dataset,
    operation: xr.Dataset,
    tables: dict[str, pd.DataFrame],
    best: pd.DataFrame,
    costs: FarmCosts,
) -> list[str]:
    notes = [
        "The best rates are the trader's, who bids from past prices. They rest on these costs: "
        f"{costs.turbine_eur_kw:,.0f} €/kW for turbines and {costs.upkeep_eur_kw_year:g} a year "
        f"for their upkeep, {costs.export_meur:,.0f} M€ for the export system, a premium of "
        f"{costs.premium_eur_mwh:g} €/MWh, and {100 * costs.discount_rate:g} % over "
        f"{costs.lifetime_years} years.",
        "The optimal strategy knows the prices and the wind. It is a bound, and not a plan.",
    ]
    given_a, computed_a = (
        operation.attrs["given_rating_a"],
        tables["sections"]["computed_rating_a"].min(),
    )
    if given_a and abs(given_a / computed_a - 1) > 0.03:
        notes.append(
            f"The rating is given as {given_a:,.0f} A, but the layers and the soil, which the "
            f"dynamic limit follows, give {computed_a:,.0f} A. Check that they are this cable's."
        )
    largest = float(operation["rate"].max())
    for limit in LIMITS:
        if largest in best.loc[limit, ["rate", "least_lcoe_rate"]].tolist():
            notes.append(
                f"A best rate under the {limit} limit is the highest tried. Add higher rates."
            )
    if (best["npv_meur"] < 0).all():
        notes.append("At these costs and prices the farm as a whole loses money at every rate.")
    if (wind_year := series.attrs["wind_year"]) != series.attrs["base_price_year"]:
        notes.append(
            f"The wind of {wind_year} meets the prices of {series.attrs['base_price_year']}, so "
            "prices do not fall when it blows."
        )
    if (days := series.sizes["time"] * step_of(series) // DAY) < 365:
        notes.append(f"The wind covers {days} days, which are scaled up to a year.")
    if series["at_risk"].sum() < 2:
        notes.append("There is one price year, so the risk table leaves prices out.")
    if len(tables["risk"]) and (count := tables["risk"]["samples"].max()) < 20:
        notes.append(
            f"The risk table has {count} cases at most, so its cvar5 is the worst of them."
        )
    residual_k = operation.attrs["max_residual_k"]
    return [*notes, f"Temperatures are within {residual_k:.2g} K of direct superposition."]
