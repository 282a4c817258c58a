"""The answer of a `hub` study, and what a reader should know before trusting it."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.economics.cash_flow import DAYS_A_YEAR
from skerry.errors import listing
from skerry.grid.circuit import BASE_MVA
from skerry.series.variables import Inputs, as_lines, data_labels, merged_labels
from skerry.studies.hub.equipment import Equipment

Tables = dict[str, pd.DataFrame]
_WORTH_A_NOTE_MWH = 0.1
_TRADE = {
    "none": "only exports",
    "electrolyser": "buys power only for its electrolyser and its losses",
    "any": "buys power for any use, and keeps the whole gain from carrying it between markets",
}


def summarise(
    tables: Tables,
    days: xr.Dataset,
    solved: dict[str, Any],
    inputs: Inputs,
    equipment: Equipment,
    value_million: float | None,
) -> Summary:
    """`value_million` is what the part that was left out would add in a year."""
    focus, numbers = solved["dispatch"].attrs["focus"], _quantities(tables, solved["dispatch"])
    chosen, year, currency = tables["days"], tables["year"], equipment.economics.currency

    def money(million: float, error: float = 0) -> str:
        return wording.money(1e6 * abs(million), currency, 1e6 * error)

    def off(million: float) -> str:
        return f"{money(million)} {'below' if million < 0 else 'above'}"

    earned = listing(f"{money(row.revenue_million)} ({row.day})" for row in chosen.itertuples())
    findings = [f"On the chosen days the island earns {earned}."]
    if equipment.imports != "none":
        paid = listing(wording.money(1e6 * one, currency) for one in chosen["purchases_million"])
        findings.append(f"On those days it pays {paid} for the power that it buys.")
    remarks = []  # The first of these ends the answer, and the others become notes.
    if value_million is not None:
        change = "rise" if value_million >= 0 else "fall"
        remarks.append(
            f"With {equipment.without}, net revenue would {change} by "
            f"{money(value_million)} a year."
        )
    if len(short := chosen[chosen["shortfall_kg"] > 0]):
        amounts = (
            f"{wording.mass(row.shortfall_kg / 1000)} ({row.day})" for row in short.itertuples()
        )
        remarks.insert(
            0, f"The wind cannot meet the hydrogen quota, which is short by {listing(amounts, 3)}."
        )
    remarks.append(_use_of_the_wind(year if len(year) else chosen))
    if len(tables["risk"]):
        planned = numbers[f"{focus}.net_million"]
        findings.append(
            f"With independent errors of wind and price, the worst 5 % of outcomes for {focus} lie "
            f"{off(numbers['risk.combined.cvar5_million'] - planned)} the plan."
        )
        if (worst := numbers.get("risk.correlated_committed.cvar5_million")) is not None:
            findings.append(
                "With correlated errors, and exports committed in advance, they lie "
                f"{off(worst - planned)} it."
            )
    if len(year):
        if (error := numbers.get("year.revenue_estimate_error_percent")) is not None:
            findings.append(f"The seasonal days miss the year's revenue by {error:+.1f} %.")
        # A sweep leads with the quantities that come first.
        leading = {
            "year.value_million": value_million or 0.0,
            "year.net_million": numbers["year.net_million"],
        }
        numbers = leading | numbers
    every = [tables[name] for name in ("days", "variants", "samples", "year") if len(tables[name])]
    measured = xr.Dataset(attrs={"data_labels": as_lines(data_labels(inputs))})
    return Summary(
        answer=f"{_earnings(chosen, year, days, equipment)} {remarks[0]}",
        data_labels=merged_labels([days, measured]),
        quantities={name: float(one) for name, one in numbers.items() if np.isfinite(one)},
        notes=[
            *remarks[1:],
            *findings,
            *days.attrs["notes"].splitlines(),
            *_notes(tables, numbers, days, equipment),
        ],
        max_residual=BASE_MVA * max(table["max_residual_pu"].max() for table in every),
    )


def _earnings(
    chosen: pd.DataFrame, year: pd.DataFrame, days: xr.Dataset, equipment: Equipment
) -> str:
    """Of a year, or else of the mean of the chosen days."""
    currency = equipment.economics.currency
    if len(year):
        sums, span = DAYS_A_YEAR * year.mean(numeric_only=True), "a year"
    else:
        sums = chosen.mean(numeric_only=True)
        span = f"a day on average over {len(chosen)} days" if len(chosen) > 1 else "in the day"
    sold = wording.money(1e6 * sums["revenue_million"], currency, 1e6 * _year_error(year, days))
    bought = wording.money(1e6 * sums["purchases_million"], currency)
    whole = equipment.without == "nothing"
    island = "The island" if whole else f"Without {equipment.without}, the island"
    buys = f", and buys power for {bought}" * (equipment.imports != "none")
    return f"{island} sells power for {sold} {span}{buys}."


def _use_of_the_wind(days: pd.DataFrame) -> str:
    if not (available_mwh := days["available_mwh"].sum()):
        return "There is no wind."
    curtailed, lost = (
        100 * days[key].sum() / available_mwh for key in ("curtailed_mwh", "losses_mwh")
    )
    return (
        f"Of the wind's energy, {curtailed:.1f} % is curtailed and {lost:.1f} % is lost on the way."
    )


def _year_error(year: pd.DataFrame, days: xr.Dataset) -> float:
    """The standard error of a year's revenue, where only some of the record's days are solved."""
    if len(year) < 2:
        return 0.0
    unsolved = 1 - len(year) / np.sum(days.attrs["season_days"])
    return float(
        DAYS_A_YEAR * np.std(year["revenue_million"], ddof=1) * np.sqrt(unsolved / len(year))
    )


def _quantities(tables: Tables, dispatch: xr.Dataset) -> dict[str, float]:
    def flattened(table: pd.DataFrame, key: str, prefix: str = "") -> dict[str, float]:
        rows = table.set_index(key).select_dtypes("number").iterrows()
        return {
            f"{prefix}{name}.{column}": one for name, row in rows for column, one in row.items()
        }

    numbers = flattened(tables["days"], "day") | flattened(tables["variants"][1:], "variant")
    for name in ("risk", "risk_beyond"):
        numbers |= flattened(tables[name], "case", "risk.")
    numbers |= flattened(tables["hydrogen_fit"], "model", "hydrogen.")
    focus = dispatch.attrs["focus"]
    if (without := numbers.get("no_reactive_support.losses_mwh")) is not None:
        saved = without - numbers[f"{focus}.losses_mwh"]
        numbers["reactive_saving_percent"] = 100 * saved / max(without, 1e-9)
    operation = dispatch.isel(step=dispatch["day"].to_numpy() == focus)
    for market, peak in operation["export_mw"].max("step").to_series().items():
        numbers[f"{focus}.peak_export_mw.{market}"] = peak
    numbers[f"{focus}.peak_charge_mw"] = float(operation["charge_mw"].max())
    for row in tables["year_estimate"].itertuples():
        numbers[f"year.{row.quantity}"] = row.day_by_day
        if row.quantity == "revenue_million" and np.isfinite(row.error_percent):
            numbers["year.revenue_estimate_error_percent"] = row.error_percent
    if len(tables["audit"]):
        numbers["largest_fast_error_percent"] = tables["audit"]["error_percent"].max()
    return numbers


def _notes(
    tables: Tables, numbers: dict[str, float], days: xr.Dataset, equipment: Equipment
) -> list[str]:
    year, notes = tables["year"], []
    if len(year):
        seasons = np.count_nonzero(days.attrs["season_days"])
        notes.append(
            f"A year is 365 times the mean of {len(year)} days"
            + (f", which cover only {seasons} of the seasons." if seasons < 4 else ".")
        )
    for name, what in (("year", "days of the year"), ("samples", "samples")):
        short = tables[name]["shortfall_kg"]
        if equipment.electrolyser and (count := int((short > 0).sum())):
            penalty = short.sum() * equipment.electrolyser.shortfall_per_kg
            notes.append(
                f"{count} of {len(short):,} {what} miss the hydrogen quota, by "
                f"{wording.mass(short.sum() / 1000)} in all. Net revenue bears a penalty of "
                f"{wording.money(penalty, equipment.economics.currency)} for it."
            )
    if any((tables[name]["standby_mwh"] > _WORTH_A_NOTE_MWH).any() for name in ("days", "year")):
        notes.append("In calms the island buys standby power, which is taken off its net revenue.")
    if len(tables["audit"]):
        solved = len(tables["samples"]) + len(year)
        fell_back = int(tables["samples"]["fell_back"].sum() + year["fell_back"].sum())
        notes.append(
            f"The fast model took {solved:,} days, and passed {fell_back} on to the full model. "
            f"On {len(tables['audit'])} that both solved, its largest error of revenue is "
            f"{numbers['largest_fast_error_percent']:.4f} %."
        )
    if (saving := numbers.get("reactive_saving_percent")) is None:
        notes.append("The island cannot run without the turbines' or the battery's reactive power.")
    else:
        notes.append(
            f"Reactive power from the turbines and the battery saves {saving:.1f} % of the losses "
            "on the day in focus."
        )
    if (plant := equipment.electrolyser) and plant.offset_kg_h is None:
        notes.append(f"The hydrogen line's offset is {plant.running_kg_h:.3g} kg/h, by its rating.")
    trade = _TRADE[equipment.imports]
    notes.append(f"The island {trade}. It moves no price, and knows each day in advance.")
    return notes
