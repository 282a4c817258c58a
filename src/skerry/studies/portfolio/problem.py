"""What a search or a polish asks of designs: their promises, and how far they break limits."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from skerry.solve.pareto import Space
from skerry.studies.portfolio.goals import Goals
from skerry.studies.portfolio.measures import ANNUAL_COST, COSTS, PRESENT_COST, ROUNDING, WORSE
from skerry.studies.portfolio.outlook import Outlook
from skerry.studies.portfolio.system_settings import IslandSystem


def tail_weights(count: int, goals: Goals) -> np.ndarray:
    """Of so many scenarios, the worst first, in the aggregate."""
    tail = {"worst": 1, "cvar": goals.cvar_share * count, "mean": count}[goals.aggregate]
    # As in the risk table, the year on the tail's edge counts by the part that lies within.
    return np.clip(tail - np.arange(count), 0, 1)


def aggregated(by_year: np.ndarray, measures: Sequence[str], goals: Goals) -> np.ndarray:
    """Each measure over its own worst years (Giorcelli et al. 2026, eq. 5, for `worst`)."""
    signs = np.array([WORSE[name] for name in measures])
    if goals.aggregate == "worst":
        return (by_year * signs).max(axis=0) * signs + 0.0
    worst_first = -np.sort(-by_year * signs, axis=0)
    return np.average(worst_first, axis=0, weights=tail_weights(len(by_year), goals)) * signs + 0.0


def cost_measure(system: IslandSystem, goals: Goals) -> str:
    """The one by which a design is cheapest.

    An annuity serves only a study that trades it, and whose years and sums are all alike.
    """
    money = system.economics
    escalates = any(growth for _, growth in money.escalation)
    is_plain = not (system.ages or escalates or money.tax_rate or money.debt)
    traded = set(goals.objectives) & set(COSTS)
    return ANNUAL_COST if is_plain and traded and PRESENT_COST not in traded else PRESENT_COST


@dataclass(frozen=True)
class Problem:
    outlook: Outlook
    goals: Goals

    @property
    def measures(self) -> list[str]:
        return self.outlook.island.measures

    @property
    def space(self) -> Space:
        sizes = [(*one.bounds, one.step) for one in self.outlook.island.capacities]
        return Space(*np.array(sizes, float).T)

    def promised(self, designs: np.ndarray) -> np.ndarray:
        """By design and measure."""
        return aggregated(self.outlook.performance(designs), self.measures, self.goals)

    def of(self, promised: np.ndarray, measure: str) -> np.ndarray:
        """One measure, signed so that lower is better."""
        return np.asarray(WORSE[measure] * promised[..., self.measures.index(measure)])

    def violation(self, promised: np.ndarray, limits: Mapping[str, float]) -> np.ndarray:
        """0 for a design that keeps them all."""
        violation = np.zeros(promised.shape[:-1])
        for name, limit in limits.items():
            beyond = self.of(promised, name) - WORSE[name] * limit - ROUNDING
            violation += beyond.clip(min=0) / (abs(limit) or 1)
        return violation
