"""Rival designs of one project, with what each earns on the tree and on the real days.

The tree proposes them, and the real days choose. docs/wind-farms.md has the method.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
import xarray as xr

from skerry.components.earnings import MONEY, STAGES, Item
from skerry.components.venture import Venture, whole_years
from skerry.economics.appraisal import Values
from skerry.scenarios.history import week_folds, whole
from skerry.scenarios.quality import Conditions, conditions_of
from skerry.solve.risk import tail_mean

TREE, REAL, JUDGED = EVIDENCE = ("tree", "real", "judged")
_FOLDS = 2
_A_TIE = 1e-5
"""As a share of the revenue. The earlier design then wins, which is the tree's."""


@dataclass
class Rival:
    name: str
    sizes: np.ndarray
    """Of each of the `Trials.parts`."""
    venture: Venture
    is_allowed: bool = True
    """One that the settings rule out is there only to show what a part is worth."""
    earnings: dict[str, np.ndarray] = field(default_factory=dict)
    """By evidence, as far as it was run. The tree's are those of its mean day alone."""

    def npv(self, evidence: str, days: slice | np.ndarray = slice(None)) -> float:
        if evidence not in self.earnings:
            return np.nan
        return self.venture.npv(self.earnings[evidence][..., days].mean(axis=2))


@dataclass
class Trials:
    parts: dict[str, str]
    """Each with its unit."""
    rivals: list[Rival]
    """The tree's best comes first."""
    dates: dict[str, pd.DatetimeIndex]
    conditions: dict[str, Conditions]
    """Both by evidence. A farm that has only a tree has no dates."""
    essential: list[str]
    """The parts without which there is no project."""
    aversion: tuple[float, float] = (0, 1)
    """The weight on the worst days, and their share."""
    data_labels: str = ""
    """Of the data that judge the design."""

    @cached_property
    def chosen(self) -> Rival:
        return self._best([one for one in self.rivals if one.is_allowed])

    @property
    def last_evidence(self) -> str:
        return next(one for one in (JUDGED, REAL, TREE) if one in self.chosen.earnings)

    def best_without(self, part: str, days: slice | np.ndarray = slice(None)) -> Rival | None:
        column = list(self.parts).index(part)
        lacking = [one for one in self.rivals if not one.sizes[column]]
        return self._best(lacking, days) if lacking else None

    def compared(self) -> list[Rival]:
        """The tree's best, the chosen design, and the best without each of its parts."""
        built = (part for part, size in zip(self.parts, self.chosen.sizes, strict=True) if size)
        wanted = [self.rivals[0], self.chosen, *map(self.best_without, built)]
        return [one for one in self.rivals if any(one is other for other in wanted)]

    def run(self, evidence: str, rivals: list[Rival], earn: Callable[[Rival], np.ndarray]) -> None:
        for one in rivals:
            if evidence not in one.earnings:
                one.earnings[evidence] = earn(one)

    def values(self, part: str) -> Values:
        """Promised by the tree and delivered on the real days, or promised by those and delivered
        on the data that judge it."""
        column, without = list(self.parts).index(part), self.best_without(part)
        if not self.chosen.sizes[column]:
            return Values(0, 0, 0)
        if without is None:
            return self.whole_values if part in self.essential else Values(np.nan, np.nan, np.nan)
        tree, real, judged = (self.chosen.npv(one) - without.npv(one) for one in EVIDENCE)
        if JUDGED in self.dates:
            return Values(tree, real, judged)
        if REAL in self.dates:
            having = [one for one in self.rivals if one.is_allowed and one.sizes[column]]
            lacking = [one for one in self.rivals if not one.sizes[column]]
            real = self._held_out_npv(having) - self._held_out_npv(lacking)
        return Values(tree, tree, real)

    @property
    def whole_values(self) -> Values:
        """The same for the project as a whole."""
        tree, real, judged = map(self.chosen.npv, EVIDENCE)
        return Values(tree, real, judged) if JUDGED in self.dates else Values(tree, tree, real)

    @property
    def is_judged_on_its_own_days(self) -> bool:
        if JUDGED not in self.dates or not self.dates[REAL].equals(self.dates[JUDGED]):
            return False
        earnings = self.chosen.earnings
        return np.array_equal(earnings[REAL], earnings[JUDGED])

    @property
    def cost_of_hindsight(self) -> float:
        """By how much the NPV falls if no day has a say in the design that is run on it."""
        allowed = [one for one in self.rivals if one.is_allowed]
        return self._held_out_npv([self.chosen]) - self._held_out_npv(allowed)

    @cached_property
    def folds(self) -> list[np.ndarray]:
        """Which days each fold holds: a year where there are several, and else weeks in turn."""
        dates = self.dates[REAL]
        years = whole_years(dates)
        fold = week_folds(dates.to_numpy(), _FOLDS)
        if len(years) > 1:
            fold = dates.year.to_numpy().clip(years[0], years[-1])
        return [fold == one for one in np.unique(fold)]

    def _held_out_npv(self, rivals: list[Rival]) -> float:
        return sum(held.mean() * self._best(rivals, ~held).npv(REAL, held) for held in self.folds)

    def _best(self, rivals: list[Rival], days: slice | np.ndarray = slice(None)) -> Rival:
        if len(rivals) == 1 or REAL not in self.dates:
            return rivals[0]
        weight, tail = self.aversion
        merits, revenue = [], 0.0
        for one in rivals:
            weights = one.venture.weights()[:, MONEY, None]
            daily = (weights * one.earnings[REAL][:, MONEY][..., days]).sum(axis=(0, 1))
            worst = tail_mean(daily, np.full(len(daily), 1 / len(daily)), tail)
            merits.append(one.npv(REAL, days) - weight * (daily.mean() - worst))
            revenue = max(revenue, abs(daily.mean()))
        return rivals[int(np.argmax(np.array(merits) >= max(merits) - _A_TIE * revenue))]

    def stored(self) -> xr.Dataset:
        rivals, money = self.rivals, {"units": f"{self.rivals[0].venture.economics.code} or MWh"}
        weight, tail = self.aversion
        stored = xr.Dataset(
            {
                "size": (("rival", "part"), [one.sizes for one in rivals], {"units": "MW or MWh"}),
                "is_allowed": ("rival", [one.is_allowed for one in rivals], {"units": "1"}),
                "conditions": (
                    ("evidence", "condition"),
                    np.array(list(self.conditions.values())),
                    {"units": "1"},
                ),
            },
            {
                "rival": [one.name for one in rivals],
                "venture": ("rival", [one.venture.model_dump_json() for one in rivals]),
                "part": list(self.parts),
                "unit": ("part", list(self.parts.values())),
                "is_essential": ("part", np.isin(list(self.parts), self.essential)),
                "stage": list(STAGES),
                "item": [item.words for item in Item],
                "evidence": list(self.conditions),
                "condition": list(Conditions._fields),
                **{f"{name}_day": dates for name, dates in self.dates.items()},
            },
            {"cvar_weight": weight, "cvar_tail": tail, "data_labels": self.data_labels},
        )
        for name, its in self.chosen.earnings.items():
            every = [one.earnings.get(name, np.full_like(its, np.nan)) for one in rivals]
            stored[name] = ("rival", "stage", "item", f"{name}_day"), np.array(every), money
        return stored

    @classmethod
    def stored_in(cls, stored: xr.Dataset) -> Self:
        rivals = []
        for number, name in enumerate(stored["rival"].to_numpy().tolist()):
            its = stored.isel(rival=number)
            run = [one for one in EVIDENCE if one in its and its[one].notnull().all()]
            rivals.append(
                Rival(
                    name,
                    its["size"].to_numpy(),
                    Venture.model_validate_json(its["venture"].item()),
                    bool(its["is_allowed"]),
                    {one: its[one].to_numpy() for one in run},
                )
            )
        return cls(
            stored["unit"].to_series().to_dict(),
            rivals,
            {
                one: pd.DatetimeIndex(stored[f"{one}_day"])
                for one in (REAL, JUDGED)
                if one in stored
            },
            {
                str(one["evidence"].item()): Conditions(*one.to_numpy())
                for one in stored["conditions"]
            },
            stored["part"].to_numpy()[stored["is_essential"].to_numpy()].tolist(),
            (stored.attrs["cvar_weight"], stored.attrs["cvar_tail"]),
            stored.attrs["data_labels"],
        )


def evidence_of(
    tree: xr.Dataset, days: xr.Dataset | None, judged: xr.Dataset | None
) -> tuple[dict[str, pd.DatetimeIndex], dict[str, Conditions]]:
    """The `dates` and the `conditions` of some trials."""
    real = {name: whole(one) for name, one in ((REAL, days), (JUDGED, judged)) if one is not None}
    dates = {name: pd.DatetimeIndex(one["day"].values) for name, one in real.items()}
    return dates, {name: conditions_of(one) for name, one in {TREE: tree, **real}.items()}
