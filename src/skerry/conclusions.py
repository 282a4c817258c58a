"""What every study ends with: its warnings, its assumptions, its parts, its wind and its money."""

import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import pandas as pd
import xarray as xr

from skerry import wording
from skerry.artifacts.summary import Summary
from skerry.components.findings import WIND_COLUMNS
from skerry.economics.appraisal import MILLION, Appraisal, Values, appraisal_tables
from skerry.errors import listing

Assumed = dict[str, list[Any]]
"""A plan's `assumptions`."""
_ON_A_BOUND = 1e-3
"""As a share of the range. A search or an interior-point method stops just short of a bound."""


class Part(NamedTuple):
    """One size of one design."""

    design: str
    part: str
    size: float
    unit: str
    setting: str = ""
    """The setting that bounds it, if the user's settings do."""
    bounds: tuple[float, float] = (0, 0)
    is_advised: bool = True
    """Whether the answer rests on its design, so that a size on a bound is worth a warning."""
    values: Values | None = None
    """In a market study."""

    @property
    def bound(self) -> str:
        """`upper`, `lower` or nothing. To build none of a part is a choice, and not a bound."""
        lowest, highest = self.bounds
        near = _ON_A_BOUND * (highest - lowest)
        if near > 0 and self.size >= highest - near:
            return "upper"
        return "lower" if near > 0 and lowest > 0 and self.size <= lowest + near else ""

    @property
    def amount(self) -> str:
        return wording.amount(self.size, self.unit)


def conclude(
    summary: Summary,
    assumed: Assumed,
    *,
    series: Iterable[xr.Dataset] = (),
    parts: Sequence[Part] = (),
    appraisals: Sequence[Appraisal] = (),
) -> dict[str, Any]:
    """The summary with all its warnings and notes, and the tables that the kinds share.

    `series` are the datasets that carry `Findings`. The first appraisal is the answer's.
    """
    found = [one.attrs for one in series]
    winds = [row for attrs in found for row in json.loads(attrs.get("wind_losses", "[]"))]
    wind_losses = pd.DataFrame(winds, columns=WIND_COLUMNS).drop_duplicates(ignore_index=True)
    warnings = [
        *assumed["warnings"],
        *(warning for table in assumed["filled"] for warning in table["warnings"]),
        *(line for attrs in found for line in attrs.get("warnings", "").splitlines()),
        *_on_bounds(parts),
        *summary.warnings,
    ]
    filled = [row for table in assumed["filled"] for row in table["rows"]]
    notes = [
        *summary.notes,
        *_wind_notes(wind_losses),
        *(line for attrs in found for line in attrs.get("wind_notes", "").splitlines()),
        *(appraisals[0].notes() if appraisals else ()),
        *_table_notes(filled),
    ]
    changes = {"warnings": list(dict.fromkeys(warnings)), "notes": list(dict.fromkeys(notes))}
    rows = dict.fromkeys(map(tuple, [*assumed["rows"], *filled]))
    sizes = [(one.design, one.part, one.size, one.unit, bool(one.bound)) for one in parts]
    table = pd.DataFrame(sizes, columns=["design", "part", "size", "unit", "at_bound"])
    if any(one.values for one in parts):
        for name in Values._fields:
            sums = [getattr(one.values, name, float("nan")) / MILLION for one in parts]
            table[f"{name}_value_million"] = sums
    return {
        "summary": summary.model_copy(update=changes),
        "assumptions": pd.DataFrame(list(rows), columns=["setting", "value", "unit", "origin"]),
        "parts": table,
        "wind_losses": wind_losses,
        **appraisal_tables(appraisals),
    }


def is_given(assumed: Assumed, prefix: str) -> bool:
    """Whether the user gave this setting or any within it, for the study or for a case."""
    return any(
        origin == "given" and f".{prefix}." in f".{setting}."
        for setting, _, _, origin in assumed["rows"]
    )


def finite_figures(appraisal: Appraisal, prefix: str = "") -> dict[str, float]:
    """An appraisal's figures as quantities of a summary, for sweeps."""
    return {prefix + name: one for name, one in appraisal.figures.items() if pd.notna(one)}


def _on_bounds(parts: Sequence[Part]) -> Iterator[str]:
    groups: dict[tuple[str, str], list[Part]] = {}
    for one in parts:
        if one.bound and one.is_advised:
            groups.setdefault((one.setting, one.bound), []).append(one)
    has_several = len({one.design for one in parts if one.is_advised}) > 1
    for (setting, bound), its in groups.items():
        sizes = (f"{one.part} at {one.amount}" + f" in {one.design}" * has_several for one in its)
        better, change = ("larger", "Raise") if bound == "upper" else ("smaller", "Lower")
        yield (
            f"The {bound} bound of {setting} holds {listing(sizes, 3)}, so a {better} one may be "
            f"better. {change} that bound, or give one number if it is a real limit."
        )


def _wind_notes(wind_losses: pd.DataFrame) -> Iterator[str]:
    lossy = wind_losses[wind_losses["net_capacity_factor"] < wind_losses["gross_capacity_factor"]]
    for wind in lossy.head(3).itertuples():
        yield (
            f"{wind.wind} has a gross capacity factor of {wind.gross_capacity_factor:.1f} %. Wakes "
            f"take {wind.wake_loss:.1f} %, outages {wind.availability_loss:.1f} % and electrical "
            f"losses {wind.electrical_loss:.1f} %, leaving {wind.net_capacity_factor:.1f} % net."
        )


def _table_notes(filled: list[Any]) -> Iterator[str]:
    if filled:
        costs = dict.fromkeys(setting.rpartition(".")[0] for setting, *_ in filled)
        yield (
            f"economics.costs filled in {listing(costs, 6)}; assumptions.csv has each source. Only "
            "investment, fixed upkeep and lifetime are taken. Published costs are those of large "
            "mainland projects, and are no substitute for quotations."
        )
