"""Settings of the Pareto search."""

from pydantic import Field

from skerry.settings import Settings


class SearchSettings(Settings):
    """The budget of an NSGA-II search."""

    population: int = Field(100, ge=4, le=5000)
    """Designs in each generation, and so at most on the front."""
    generations: int = Field(200, ge=1, le=100_000)
    """Generations to breed."""
