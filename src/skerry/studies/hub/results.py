"""The tables of a `hub` study."""

from typing import Any

import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.conclusions import Assumed, conclude
from skerry.economics.cash_flow import DAYS_A_YEAR
from skerry.solve.risk import risk_row
from skerry.studies.hub.accounts import rows_of
from skerry.studies.hub.answer import summarise
from skerry.studies.hub.equipment import Equipment
from skerry.studies.hub.first_screen import screen_of
from skerry.studies.hub.forecast_errors import IN_THE_PAPER
from skerry.studies.hub.hydrogen import fit_hydrogen
from skerry.studies.hub.settings import SEASONS, HydrogenFit
from skerry.studies.hub.sizing.rivals import Contest
from skerry.studies.hub.sizing.settings import Project
from skerry.studies.hub.sizing.verdict import Verdict
from skerry.studies.hub.system import Hub
from skerry.studies.hub.timeline import timeline_of

_FIRST = ["revenue_million", "delivered_mwh", "losses_mwh", "curtailed_mwh", "hydrogen_kg"]
_TOTALLED = [*_FIRST, "shortfall_kg", "net_million", "available_mwh", "standby_mwh"]
_OF_TRADE = ["imported_mwh", "purchases_million"]
_LEVELS = ["mean", "sd", "var5", "cvar5", "median", "p5", "p95", "standard_error"]
_RISK = ["case", *(f"{name}_million" for name in _LEVELS), "cv_percent", "shift_percent", "samples"]


def gather_results(
    days: xr.Dataset,
    solved: dict[str, Any],
    inputs: dict[str, xr.Dataset],
    equipment: Equipment,
    fit: HydrogenFit,
    assumed: Assumed,
    network: xr.Dataset,
) -> dict[str, Any]:
    """`solved` holds the artifacts of the solving jobs, by the names that `plan` gives them."""
    tables, summary = _dispatch_results(days, solved, inputs, equipment, fit)
    unvalued = (
        "This is revenue only. Give sizing: {} and the costs for the NPV and the parts' values."
    )
    complete = _sorted(solved.get("complete_year", []), "day")
    hub = Hub(network, equipment)
    screen = screen_of(hub, equipment.without, tables["days"], tables["year"], complete)
    summary = summary.model_copy(update={"notes": [*summary.notes, unvalued], **screen})
    return tables | conclude(summary, assumed, series=[days])


def gather_sized_results(
    days: xr.Dataset,
    solved: dict[str, Any],
    inputs: dict[str, xr.Dataset],
    equipment: Equipment,
    fit: HydrogenFit,
    assumed: Assumed,
    network: xr.Dataset,
    proposed: xr.Dataset,
    tried: list[xr.Dataset],
    project: Project,
) -> dict[str, Any]:
    """The same for the chosen design, with its appraisal and its rivals."""
    tables, summary = _dispatch_results(days, solved, inputs, equipment, fit)
    verdict = Verdict(Contest(network, proposed, tried, project), tables["year"])
    return tables | verdict.concluded(summary, assumed, days)


def _dispatch_results(
    days: xr.Dataset,
    solved: dict[str, Any],
    inputs: dict[str, xr.Dataset],
    equipment: Equipment,
    fit: HydrogenFit,
) -> tuple[dict[str, Any], Summary]:
    chosen, variants = (_day_table(solved[name]) for name in ("dispatch", "variants"))
    if "date" in days.coords:
        dates = dict(zip(days["day"].values, days["date"].values, strict=True))
        chosen["date"] = chosen["day"].map(dates)
    in_focus = chosen[chosen["day"] == solved["dispatch"].attrs["focus"]]
    variants = pd.concat([in_focus.assign(day="as_planned")[list(variants)], variants])
    samples = _sorted(solved.get("samples", []), "case", "sample")
    risk = _risk(samples, in_focus["net_million"].item())
    year = _sorted(solved.get("year", []), "day")
    fits, points = fit_hydrogen(equipment.electrolyser, fit, inputs)
    tables = {
        "days": chosen,
        "variants": variants.rename(columns={"day": "variant"}).reset_index(drop=True),
        "risk": risk[risk["case"].isin(IN_THE_PAPER)],
        "risk_beyond": risk[~risk["case"].isin(IN_THE_PAPER)].reset_index(drop=True),
        "samples": samples,
        "year": year,
        "year_estimate": _year_estimate(year, chosen, days),
        "audit": solved.get("audit", pd.DataFrame(columns=["solved", "error_percent"])),
        "hydrogen_fit": fits,
        "hydrogen_points": points,
    }
    complete = _sorted(solved.get("complete_year", []), "day")
    value = (
        DAYS_A_YEAR * (complete["net_million"] - year["net_million"]).mean()
        if len(complete)
        else None
    )
    timeline = timeline_of(solved["dispatch"], solved.get("year", []), equipment.economics.currency)
    summary = summarise(tables, days, solved, inputs, equipment, value)
    return {**tables, "timeline": timeline}, summary


def _day_table(dispatch: xr.Dataset) -> pd.DataFrame:
    table = rows_of([dispatch]).rename(columns={"name": "day"}).drop(columns="fell_back")
    return table[list(dict.fromkeys(["day", *_FIRST, "max_residual_pu", *table]))]


def _sorted(shards: list[xr.Dataset], *keys: str) -> pd.DataFrame:
    """The same table for any number of shards."""
    table = rows_of(shards)
    if table.empty:
        return pd.DataFrame(columns=[*keys, *_TOTALLED, "max_residual_pu", "fell_back"])
    if "case" in keys:
        order = {case: n for n, case in enumerate(table["case"].unique())}
        table = table.sort_values("sample", kind="stable").astype({"sample": int})
        table = table.sort_values("case", key=lambda cases: cases.map(order), kind="stable")
    else:
        table = table.sort_values(list(keys))
    return (
        table[list(dict.fromkeys([*keys, *table]))]
        .astype({"fell_back": int})
        .reset_index(drop=True)
    )


def _risk(samples: pd.DataFrame, planned_million: float) -> pd.DataFrame:
    rows = []
    for case, net in samples.groupby("case", sort=False)["net_million"]:
        row = risk_row(net, bad="low")
        shift = 100 * (row["mean"] - planned_million) / max(abs(planned_million), 1e-6)
        rows.append([case, *(row[name] for name in _LEVELS), 100 * row["cv"], shift, len(net)])
    return pd.DataFrame(rows, columns=_RISK)


def _year_estimate(year: pd.DataFrame, chosen: pd.DataFrame, days: xr.Dataset) -> pd.DataFrame:
    """Totals for 365 days: by every day solved, and by each season's day times its length."""
    columns = ["quantity", "day_by_day", "from_seasonal_days", "error_percent"]
    if year.empty:
        return pd.DataFrame(columns=columns)
    totalled = _TOTALLED + _OF_TRADE * bool(year["imported_mwh"].any())
    total = DAYS_A_YEAR * year[totalled].mean()
    estimate = total * float("nan")
    if chosen["day"].isin(SEASONS).all():
        lengths = pd.Series(days.attrs["season_days"], SEASONS)[chosen["day"]].to_numpy()
        estimate = DAYS_A_YEAR * chosen[totalled].T @ lengths / lengths.sum()
    error = 100 * (estimate - total) / total.abs().where(total.abs() > 1)
    table = pd.concat([total, estimate, error], axis=1).reset_index()
    return table.set_axis(columns, axis=1)
