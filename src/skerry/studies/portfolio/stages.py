"""The years of a project's life that are simulated, and how each stands for the others."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any, Literal

import numpy as np

from skerry.economics.present_values import present_values
from skerry.economics.settings import Economics

_FEWEST = 3


class Stages:
    """The first year for all; or every year; or `three`, with a parabola through them.

    The middle one of three lies at the life's discounted mean. Then no stage has a negative weight.
    """

    def __init__(
        self, economics: Economics, which: Literal["first", "three", "every"] = "first"
    ) -> None:
        self.values = present_values(economics)
        every = np.arange(economics.years)
        self.discounted = self.values.by_year[None] / self.values.by_year[None].sum()
        """Each year's share of the life, where later years count for less."""
        self.is_every_year = which == "every" or (which == "three" and len(every) <= _FEWEST)
        self.years: np.ndarray = every if self.is_every_year else np.zeros(1)
        """The time from the first year to each stage."""
        self.shares = np.eye(len(every)) if self.is_every_year else np.ones((1, len(every)))
        """By stage and year: how much of that stage's flows that year has."""
        if which == "three" and not self.is_every_year:
            self.years = np.array([0, self.discounted @ every, every[-1]])
            powers = np.arange(_FEWEST)[:, None]
            self.shares = np.linalg.solve(self.years**powers, every**powers)
        self.weights = cache(self._weights)

    def _weights(self, escalation: Any = "level") -> np.ndarray:
        """By stage, the present value of 1 a year; or for `level`, its share of the life."""
        by_year = self.discounted if escalation == "level" else self.values.by_year[escalation]
        weights = self.shares @ by_year
        # Steep escalation can tip a weight just below zero, and a bound needs none to be.
        return weights.clip(min=0) * (by_year.sum() / weights.clip(min=0).sum())

    def level(self, flows: Sequence[Mapping[Any, Any]]) -> Mapping[Any, Any]:
        """The one year whose flows, every year, would have the same present value."""
        if len(flows) == 1:
            return flows[0]
        weights = self.weights()
        return {
            key: sum(map(np.multiply, weights, (one[key] for one in flows))) for key in flows[0]
        }
