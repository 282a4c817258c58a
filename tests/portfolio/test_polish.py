"""The polish of a worst case, on years in which the answer is known."""

from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest

from skerry.jobs.streams import Stream
from skerry.solve.pareto import Space
from skerry.studies.portfolio.advice import _polished
from skerry.studies.portfolio.problem import Problem


@dataclass
class Years:
    """A set costs 1 a MW, beside the year's fuel. What it lacks of the peak goes unserved."""

    fuel: np.ndarray
    peak_mw: np.ndarray
    island = SimpleNamespace(measures=["annual_cost_million", "unserved_percent"])

    def among(self, years):
        return Years(self.fuel[years], self.peak_mw[years])

    def performance(self, designs):
        mw = designs[:, 0]
        return np.dstack([self.fuel[:, None] + mw, (self.peak_mw[:, None] - mw).clip(min=0)])


def test_a_limit_that_no_year_comes_near_at_the_start_still_holds_in_the_year_of_the_peak():
    years = Years(fuel=np.array([1.0, 3, 2]), peak_mw=np.array([7.0, 6, 8]))
    problem = Problem(years, SimpleNamespace(aggregate="worst"))
    space = Space(np.zeros(1), np.full(1, 20.0), np.zeros(1))
    best = _polished(
        problem,
        lambda _, promised: problem.of(promised, "annual_cost_million"),
        {"unserved_percent": 0},
        space,
        np.array([[10.0]]),
        10,
        Stream(seed=1, name="polish"),
    )
    assert 8 - 1e-6 <= best[0] == pytest.approx(8, abs=0.01)
