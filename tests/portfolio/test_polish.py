"""The polish, on years in which the answer is known."""

from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest

from skerry.jobs.streams import Stream
from skerry.solve.pareto import Space
from skerry.studies.portfolio.polishing import Task, polished
from skerry.studies.portfolio.problem import Problem


@dataclass
class Years:
    """A set costs 1 a MW, beside the year's fuel. What it lacks of the peak goes unserved."""

    fuel: np.ndarray
    peak_mw: np.ndarray
    island = SimpleNamespace(measures=["annual_cost_million", "unserved_percent"])

    def among(self, years):
        return Years(self.fuel[list(years)], self.peak_mw[list(years)])

    def performance(self, designs):
        mw = designs[:, 0]
        return np.dstack([self.fuel[:, None] + mw, (self.peak_mw[:, None] - mw).clip(min=0)])


def cheapest_with_at_most(problem, unserved):
    return Task(
        lambda _, promised: problem.of(promised, "annual_cost_million"),
        {"unserved_percent": unserved},
        Space(np.zeros(1), np.full(1, 20.0), np.zeros(1)),
        np.array([[10.0]]),
        10,
        Stream(seed=1, name=f"polish {unserved}"),
    )


def problem_of(aggregate):
    years = Years(fuel=np.array([1.0, 3, 2]), peak_mw=np.array([7.0, 6, 8]))
    return Problem(years, SimpleNamespace(aggregate=aggregate, cvar_share=0.5))


def test_a_limit_that_no_year_comes_near_at_the_start_still_holds_in_the_year_of_the_peak():
    problem = problem_of("worst")
    (best,) = polished(problem, [cheapest_with_at_most(problem, 0)])
    assert 8 - 1e-6 <= best[0] == pytest.approx(8, abs=0.01)


@pytest.mark.parametrize(("aggregate", "by_hand"), [("worst", [8, 7, 5]), ("mean", [8, 6, 4])])
def test_polishes_that_share_calls_each_end_exactly_as_they_would_alone(aggregate, by_hand):
    problem = problem_of(aggregate)
    tasks = [cheapest_with_at_most(problem, unserved) for unserved in (0, 1, 3)]
    together = np.ravel(polished(problem, tasks))
    assert together == pytest.approx(by_hand, abs=0.01)
    assert together.tolist() == [polished(problem, [task])[0].item() for task in tasks]


def test_a_curved_valley_is_followed_to_its_known_floor_with_a_size_in_whole_units():
    """Rosenbrock's function, moved to (2, 4), and a third size that is best at 3 units of 0.6."""

    def objective(designs, _):
        x, y, z = designs.T
        return 1 + (2 - x) ** 2 + 10 * (y - x**2) ** 2 + (z - 1.7) ** 2

    space = Space(np.zeros(3), np.full(3, 12.0), np.array([0, 0, 0.6]))
    task = Task(objective, {}, space, np.array([[1, 1, 3.0]]), 1, Stream(seed=1, name="valley"))
    assert polished(problem_of("mean"), [task])[0] == pytest.approx([2, 4, 1.8], abs=0.05)
