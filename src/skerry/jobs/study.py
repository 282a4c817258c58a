"""What a kind of study declares, and the plan to which it adds its jobs."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import Any, Literal

from pydantic import Field

from skerry.errors import ConfigError, suggest
from skerry.jobs.graph import Graph, Job, Needs, Output, Step
from skerry.jobs.spelling import Spelling, spelt
from skerry.jobs.streams import Stream
from skerry.settings import Settings, input_names

POINTS_DRAWN = 12
"""So many points of a sweep get figures of their own, and a place in the report."""
SHARED_TABLES = {
    "economics": "What each design costs and is worth",
    "cash_flow": "",
    "parts": "The parts that are built",
    "wind_losses": "The wind from gross to net, in %",
    "assumptions": "",
}
"""Those that mean the same in every kind, with a title where the report shows them as they are."""
TIMELINE = {"timeline": "{study}/timeline.json"}
"""The output of a results step that has a dispatch to explore. See `artifacts.timeline`."""


@dataclass(frozen=True)
class StudyPlan:
    """Where one study, or one point of its sweep, adds its jobs."""

    graph: Graph
    name: str
    folder: str
    seed: int
    ingested: Mapping[str, Output]
    study: Callable[[str, str], "Outcome"]
    """Another study of the run, by its name and the key that names it. It is planned first."""
    assumptions: dict[str, list[Any]] = field(default_factory=dict)
    """For the results job to hand to `conclusions.conclude`: `rows`, `warnings` and `filled`."""
    spelling: Spelling | None = None
    """How the names of its results are stored."""

    def add(
        self,
        step: Step,
        needs: Needs,
        part: str = "",
        after: tuple[Job, ...] = (),
        files: Collection[str] = (),
        /,
        **arguments: Any,
    ) -> Job:
        """A job that calls the step's function with these arguments.

        Work is done once for all the cases and sweep points that ask for the same, and its
        files lie where the first of them put it.
        """
        spellings = None
        if self.spelling is not None:
            own = [name for name in step.outputs if name not in SHARED_TABLES and self.spelling]
            spellings = dict.fromkeys(own, self.spelling)
        is_a_point = self.folder != self.name
        job = Job(step, self.folder, part, arguments, needs, files, after, is_a_point, spellings)
        return self.graph.add(job, shared_in=self.name)

    def inputs(self, *settings: Settings) -> dict[str, Output]:
        """The cleaned inputs that these settings name."""
        names = [name for one in settings for _, name in input_names(one)]
        for name in names:
            if name.input not in self.ingested:
                raise ConfigError(
                    f"studies.{self.name} names {name.input}, which is not an input. "
                    f"{suggest(name.input, self.ingested)}"
                )
        return {name.input: self.ingested[name.input] for name in names}

    def own_tables(self, results: Job) -> dict[str, Output]:
        """The summary and the kind's own tables, which its figures are drawn from."""
        shared = {*SHARED_TABLES, *TIMELINE}
        return {name: one for name, one in results.outputs.items() if name not in shared}

    def stored_name(self, name: str) -> str:
        """A column's name in this study's files."""
        return str(spelt(name, self.spelling or ()))

    def stream(self, *names: str) -> Stream:
        """Sweep points share their streams, so that they differ by their settings alone."""
        return Stream(seed=self.seed, name="/".join([self.name, *names]))


def tables(*names: str) -> dict[str, str]:
    """The outputs of a study's results step: its summary, these tables and its assumptions."""
    paths = {name: f"{{study}}/{name}.csv" for name in (*names, "assumptions")}
    return {"summary": "{study}/summary.json", **paths}


def figures(*names: str) -> dict[str, str]:
    """The outputs of a study's figures step."""
    return {name: f"{{study}}/figures/{name}.png" for name in names}


@dataclass(frozen=True)
class Front:
    """A table of designs that trade objectives against one another, for the report's explorer."""

    designs: Output
    objectives: Mapping[str, Literal["min", "max"]]
    decisions: Sequence[str]
    """The columns that say what a design builds."""
    name: str | None = None
    """The column that tells designs apart, here and in `scenarios`."""
    group: str | None = None
    """The column that says which front a design lies on, where there are several."""
    first_group: str | None = None
    """The front that is selected at first."""
    scenarios: Output | None = None
    """A table with a row for each design and scenario, which the column `scenario` names."""
    scenario: str = "scenario"
    promises: bool = True
    """Whether a design's objective compares with its value in a scenario, as a sum does not."""
    labels: Mapping[str, str] = field(default_factory=dict)
    """For columns, words with a unit."""


@dataclass(frozen=True)
class Outcome:
    """The last jobs of a study."""

    results: Job
    """Makes `summary` and the tables."""
    figures: Job
    designs: Mapping[str, Callable[[StudyPlan, str], tuple[dict[str, Any], Output]]] = field(
        default_factory=dict, kw_only=True
    )
    """What another study may operate, by case, with the default first. Given that study's plan
    and a part, each returns plain `components.sites.Sites` and a stored `OffshoreSystem`."""
    front: Front | None = None
    extras: list[Job] = field(default_factory=list, kw_only=True)
    """Further jobs whose files are results, such as the figure of the cash flow."""
    assumptions: Mapping[str, list[Any]] = field(default_factory=dict, kw_only=True)
    """Its plan's, for a study that builds on it."""
    currency: str = field(default="", kw_only=True)
    """Of the sums in its own tables, for their headings."""
    question: str = field(default="", kw_only=True)
    """For a mode that answers another question than its kind's."""

    @property
    def jobs(self) -> list[Job]:
        return [self.results, self.figures, *self.extras]

    @property
    def pictures(self) -> dict[str, Output]:
        """Its figures, by name."""
        drawing = (job for job in self.jobs if job.step.draws)
        return {name: output for job in drawing for name, output in job.outputs.items()}


@dataclass(frozen=True)
class Layout:
    """Where the report shows a kind's figures, as `name.png`, and its tables, as `name.csv`.

    A study need not have them all. Those that are not named stand under "Results".
    """

    lead: str = ""
    """The first of these figures that a study has is the picture of its first screen."""
    money: str = ""
    alternatives: str = ""
    operation: str = ""
    risk: str = ""
    checks: str = ""
    method: str = ""
    """These are folded away."""


@dataclass(frozen=True)
class Kind:
    """A kind of study. Each folder of `skerry.studies` has one, as `plan.KIND`."""

    settings: type[Settings]
    """Its docstring is the question that the study answers."""
    add_jobs: Callable[[StudyPlan, Any], Outcome]
    tables: Mapping[str, str]
    """The tables that the report shows, with their titles."""
    headline: str
    """A pattern for the names of the quantities that a sweep plots."""
    verdict: str | None = None
    """A quantity that is 1 for a pass and 0 for a fail. A sweep names the least that passes."""
    cases: Callable[[Any], Mapping[str, Settings]] | None = None
    """For a kind that has `cases`: from its settings to those of each case."""
    layout: Layout = Layout()


@dataclass(frozen=True)
class Study:
    """A study of a run, planned."""

    kind: Kind
    published: str | None
    outcome: Outcome
    points: Mapping[str, Outcome] = field(default_factory=dict)
    """For a sweep, the outcome at each point, by a description of that point."""

    @property
    def last_jobs(self) -> list[Job]:
        drawn = [self.outcome, *islice(self.points.values(), POINTS_DRAWN)]
        return [job for outcome in drawn for job in outcome.jobs]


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
        return list(pairwise(edges))
