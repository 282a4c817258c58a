"""Settings of the solvers."""

from pydantic import Field

from skerry.settings import Positive, Settings


class LinearSolverSettings(Settings):
    """Limits of a linear solve. One that ends outside them fails its job."""

    time_limit_minutes: Positive = 60
    """For one solve."""
    max_gap: Positive = 1e-6
    """The largest relative gap between the solution and its proven bound."""


class SearchSettings(Settings):
    """The budget of an NSGA-II search."""

    population: int = Field(100, ge=4, le=5000)
    """Designs in each generation, and so at most on the front."""
    generations: int = Field(200, ge=1, le=100_000)
    """Generations to breed."""
