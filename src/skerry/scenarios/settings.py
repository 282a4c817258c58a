"""Settings of scenario sampling and reduction."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from skerry.settings import Settings, wrong_key

Branches = Annotated[int, Field(ge=1, le=1000)]
MAX_LEAVES = 5000
Reduction = Literal["clustering", "stochastic_approximation"]


class Sampling(Settings):
    sampler: Literal["whole_days", "markov", "history"] = "whole_days"
    """Draw a day at once, or step by step given its last step or all its earlier ones."""
    bandwidth: float | None = Field(None, ge=0, le=2)
    """The kernel's width in standard deviations. By default n^(-1/5) for n days; 0 resamples."""


class TreeSettings(Sampling):
    """How days are sampled, and reduced to a tree."""

    branches: tuple[Branches, Branches] = (20, 5)
    """Day-ahead scenarios, and real-time scenarios under each."""
    paths: int = Field(100_000, ge=10, le=2_000_000)
    """Days to sample."""
    reduction: Reduction = "clustering"
    """How the sampled days are grouped into nodes."""

    @model_validator(mode="after")
    def _has_enough_paths(self) -> Self:
        leaves = self.branches[0] * self.branches[1]
        if leaves > MAX_LEAVES:
            raise wrong_key("branches", f"make {leaves:,} leaves, and the limit is {MAX_LEAVES:,}.")
        if self.paths < leaves:
            raise wrong_key("paths", f"should be at least the {leaves} leaves of the tree.")
        return self
