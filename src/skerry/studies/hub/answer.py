"""The answer of a `hub` study, and what a reader should know before trusting it."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from skerry.artifacts.summary import Summary
from skerry.errors import listing
from skerry.grid.circuit import BASE_MVA
from skerry.series.variables import Inputs, as_lines, data_labels, merged_labels
from skerry.studies.hub.terms import Terms

Tables = dict[str, pd.DataFrame]
_WORTH_A_NOTE_MWH = 0.1


def summarise(
    tables: Tables,
    days: xr.Dataset,
    solved: dict[str, Any],
    inputs: Inputs,
    terms: Terms,
    value_meur: float | None,
) -> Summary:
    """`value_meur` is what the part that was left out would add in a year."""
    focus, numbers = solved["dispatch"].attrs["focus"], _quantities(tables, solved["dispatch"])
    chosen, year = tables["days"], tables["year"]
    earned = listing(f"{_money(row.revenue_meur)} ({row.day})" for row in chosen.itertuples())
    sentences = [f"The island earns {earned} in a day."]
    if terms.without != "nothing":
        sentences[0] = f"Without {terms.without}, t{sentences[0][1:]}"
    if len(short := chosen[chosen["shortfall_kg"] > 0]):
        amounts = listing(f"{row.shortfall_kg:,.0f} kg ({row.day})" for row in short.itertuples())
        sentences.append(f"The wind cannot meet the hydrogen quota, which is short by {amounts}.")
    if len(tables["risk"]):
        planned = numbers[f"{focus}.net_meur"]
        sentences.append(
            f"With independent errors of wind and price, the worst 5 % of outcomes for {focus} lie "
            f"{_off(numbers['risk.combined.cvar5_meur'] - planned)} the plan."
        )
        if (worst := numbers.get("risk.correlated_committed.cvar5_meur")) is not None:
            sentences.append(
                "With correlated errors, and exports committed in advance, they lie "
                f"{_off(worst - planned)} it."
            )
    if len(year):
        error = numbers.get("year.revenue_estimate_error_percent")
        sentences.append(
            f"Day by day, a year earns {_money(numbers['year.revenue_meur'])}"
            + ("." if error is None else f"; the seasonal days miss that by {error:+.1f} %.")
        )
        # A sweep leads with the quantities that come first.
        leading = {"year.value_meur": value_meur or 0.0, "year.net_meur": numbers["year.net_meur"]}
        numbers = leading | numbers
    if value_meur is not None:
        change = "rise" if value_meur >= 0 else "fall"
        sentences.append(
            f"With {terms.without}, net revenue would {change} by {_money(value_meur)} a year."
        )
    every = [tables[name] for name in ("days", "variants", "samples", "year") if len(tables[name])]
    measured = xr.Dataset(attrs={"data_labels": as_lines(data_labels(inputs))})
    return Summary(
        answer=" ".join(sentences),
        data_labels=merged_labels([days, measured]),
        quantities={name: float(one) for name, one in numbers.items() if np.isfinite(one)},
        notes=[*days.attrs["notes"].splitlines(), *_notes(tables, numbers, days, terms)],
        max_residual=BASE_MVA * max(table["max_residual_pu"].max() for table in every),
    )


def _money(meur: float) -> str:
    size = abs(meur)
    return f"{1000 * size:,.0f} k€" if size < 1 else f"{size:,.{2 if size < 100 else 0}f} M€"


def _off(meur: float) -> str:
    return f"{_money(meur)} {'below' if meur < 0 else 'above'}"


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
    without, losses = numbers["no_reactive_support.losses_mwh"], numbers[f"{focus}.losses_mwh"]
    numbers["reactive_saving_percent"] = 100 * (without - losses) / max(without, 1e-9)
    operation = dispatch.isel(step=dispatch["day"].to_numpy() == focus)
    for market, peak in operation["export_mw"].max("step").to_series().items():
        numbers[f"{focus}.peak_export_mw.{market}"] = peak
    numbers[f"{focus}.peak_charge_mw"] = float(operation["charge_mw"].max())
    for row in tables["year_estimate"].itertuples():
        numbers[f"year.{row.quantity}"] = row.day_by_day
        if row.quantity == "revenue_meur" and np.isfinite(row.error_percent):
            numbers["year.revenue_estimate_error_percent"] = row.error_percent
    if len(tables["audit"]):
        numbers["largest_fast_error_percent"] = tables["audit"]["error_percent"].max()
    return numbers


def _notes(tables: Tables, numbers: dict[str, float], days: xr.Dataset, terms: Terms) -> list[str]:
    year, notes = tables["year"], []
    if len(year):
        seasons = np.count_nonzero(days.attrs["season_days"])
        notes.append(
            f"A year is 365 times the mean of {len(year)} days"
            + (f", which cover only {seasons} of the seasons." if seasons < 4 else ".")
        )
    for name, what in (("year", "days of the year"), ("samples", "samples")):
        short = tables[name]["shortfall_kg"]
        if terms.electrolyser and (count := int((short > 0).sum())):
            penalty = short.sum() * terms.electrolyser.shortfall_eur_kg / 1e6
            notes.append(
                f"{count} of {len(short):,} {what} miss the hydrogen quota, by "
                f"{short.sum():,.0f} kg in all. The penalty of {_money(penalty)} is in net_meur."
            )
    if any((tables[name]["standby_mwh"] > _WORTH_A_NOTE_MWH).any() for name in ("days", "year")):
        notes.append("In calms the island buys standby power, which is taken off net_meur.")
    if len(tables["audit"]):
        solved = len(tables["samples"]) + len(year)
        fell_back = int(tables["samples"]["fell_back"].sum() + year["fell_back"].sum())
        notes.append(
            f"The fast model took {solved:,} days, and passed {fell_back} on to the full model. "
            f"On {len(tables['audit'])} that both solved, its largest error of revenue is "
            f"{numbers['largest_fast_error_percent']:.4f} %."
        )
    notes.append(
        f"Reactive power from the turbines and the battery saves "
        f"{numbers['reactive_saving_percent']:.1f} % of the losses on the day in focus."
    )
    notes.append("The island only exports, moves no price, and knows each day in advance.")
    return notes
