"""The directives of one step's rule, and what its jobs ask of a cluster."""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from math import ceil
from pathlib import Path
from typing import Protocol

from skerry.jobs.execute import order_for
from skerry.jobs.graph import Job, Step
from skerry.runs.plan import Run

Wildcards = Mapping[str, str]
SMALL_MINUTES, SMALL_MB = 6, 2000
_MB_PER_MB_READ = 6
_MINUTES_PER_MB_READ = 0.02


class Planner(Protocol):
    run: Run

    def inputs_of(self, job: Job) -> list[str]: ...


def orders_for(jobs: Iterable[Job], root: Path, logs: Path, suffix: str = "") -> str:
    """JSON, with each job's order by its log."""
    by_log = {f"{logs.as_posix()}/{job.name}{suffix}.log": order_for(job, root) for job in jobs}
    return json.dumps(by_log)


def asked_of_a_cluster(job: Job, folder: Path) -> tuple[float, float]:
    """Megabytes and minutes: the step's own needs, and more for the data that it is to read."""
    read_mb = 0.0
    for path in {output.path for output in job.inputs}:
        with suppress(OSError):
            read_mb += (folder / path).stat().st_size / 1e6
    return (
        job.needs.memory_mb + _MB_PER_MB_READ * read_mb,
        job.needs.minutes + _MINUTES_PER_MB_READ * read_mb,
    )


class Rule:
    """`folders` is a pattern for the studies that use the step, or for their sweeps' points.

    Its only output is the job's record. Snakemake removes the outputs of a job that fails, and a
    job's earlier results must outlive that.
    """

    def __init__(
        self, step: Step, swept: bool, folders: str, root: Path, logs: Path, planner: Planner
    ) -> None:
        self._step, self._root, self._logs, self._planner = step, root, logs, planner
        self.name, self.local, self.stem = step.name + "_swept" * swept, step.local, step.stem
        self.folders = folders or "[^/]+"
        self.record = (root / step.record).as_posix()
        self.log = f"{logs.as_posix()}/{step.stem}.log"

    def _job(self, wildcards: Wildcards) -> Job:
        study, part = (wildcards.get(name, "") for name in ("study", "part"))
        return self._planner.run.graph.find(self._step, study, part)

    def inputs(self, wildcards: Wildcards) -> list[str]:
        return self._planner.inputs_of(self._job(wildcards))

    # Snakemake does not watch a parameter that names `input`. The records tell what has changed.
    def orders(self, wildcards: Wildcards, input: object) -> str:
        return orders_for([self._job(wildcards)], self._root, self._logs)

    def threads(self, wildcards: Wildcards) -> int:
        return self._job(wildcards).needs.threads

    # Naming `input` makes the engine ask again once the jobs before this one are done.
    def memory_mb(self, wildcards: Wildcards, input: object, attempt: int) -> int:
        return ceil(attempt * asked_of_a_cluster(self._job(wildcards), self._root)[0])

    def minutes(self, wildcards: Wildcards, input: object, attempt: int) -> int:
        return ceil(attempt * asked_of_a_cluster(self._job(wildcards), self._root)[1])

    def group(self, wildcards: Wildcards) -> str | None:
        """Small jobs share a cluster's job. Those of one depth never wait for one another."""
        job = self._job(wildcards)
        needs = job.needs
        is_small = needs.minutes <= SMALL_MINUTES and needs.memory_mb <= SMALL_MB
        return f"small{job.depth}" if is_small and needs.threads == 1 else None
