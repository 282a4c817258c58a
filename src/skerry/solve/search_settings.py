"""Settings of the Pareto search."""

from pydantic import Field

from skerry.settings import Settings


class SearchBudget(Settings):
    population: int = Field(200, ge=4, le=5000)
    """Designs in each generation, and at most on the front."""
    generations: int = Field(100, ge=1, le=100_000)
    """Generations to breed."""


class SearchSettings(SearchBudget):
    """The budget of an NSGA-II search."""

    seeds: int = Field(3, ge=1, le=100)
    """Independent searches, each a job, whose fronts are merged."""
