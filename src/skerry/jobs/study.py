"""What a kind of study declares, and the plan to which it adds its jobs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from skerry.jobs.graph import Graph, Job, Needs, Output, Step
from skerry.jobs.streams import Stream
from skerry.settings import Settings, input_names


@dataclass(frozen=True)
class StudyPlan:
    """Where one study, or one point of its sweep, adds its jobs."""

    graph: Graph
    name: str
    folder: str
    seed: int
    ingested: Mapping[str, Output]

    def add(self, step: Step, needs: Needs, *, part: str = "", **arguments: Any) -> Job:
        """A job that calls the step's function with these arguments.

        Work in parts is done once for all the cases and sweep points that ask for the same.
        """
        job = Job(step, self.folder, part, arguments, needs)
        return self.graph.add(job, shared_in=self.name if part else None)

    def inputs(self, settings: Settings) -> dict[str, Output]:
        """The cleaned inputs that these settings name."""
        return {name.input: self.ingested[name.input] for _, name in input_names(settings)}

    def stream(self, *names: str) -> Stream:
        """Sweep points share their streams, so that they differ by their settings alone."""
        return Stream(seed=self.seed, name="/".join([self.name, *names]))


@dataclass(frozen=True)
class Outcome:
    """The last two jobs of a study."""

    results: Job
    """Makes `summary` and the tables."""
    figures: Job


@dataclass(frozen=True)
class Kind:
    """A kind of study. Each folder of `skerry.studies` has one, as `plan.KIND`."""

    question: str
    settings: type[Settings]
    add_jobs: Callable[[StudyPlan, Any], Outcome]
    tables: Mapping[str, str]
    """The tables that the report shows, with their titles."""


class MonteCarlo(Settings):
    """How many samples a design is replayed on."""

    samples: int = Field(1000, ge=2, le=1_000_000)
    """Samples in all."""
    shards: int = Field(2, ge=1, le=1000)
    """Jobs that share the samples. The results do not depend on it."""

    def ranges(self) -> list[tuple[int, int]]:
        """Each shard's first sample and the one after its last."""
        shards = min(self.shards, self.samples)
        edges = [self.samples * shard // shards for shard in range(shards + 1)]
        return list(zip(edges, edges[1:], strict=False))
