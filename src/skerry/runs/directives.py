"""The directives of one step's rule, and what its jobs ask of a cluster."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from math import ceil
from pathlib import Path

from skerry.artifacts.storage import companions
from skerry.jobs.execute import order_for
from skerry.jobs.graph import Job, Step

Wildcards = Mapping[str, str]
SMALL_MINUTES, SMALL_MB = 6, 2000
_MB_PER_MB_READ = 6
_MINUTES_PER_MB_READ = 0.02


def declared_files(job: Job) -> list[str]:
    """The files that the engine knows of. A job that may fail promises its record alone."""
    made = [] if job.may_fail else job.outputs.values()
    return [job.record.path, *(file for output in made for file in companions(output.path))]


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
    """`folders` is a pattern for the studies that use the step, or for their sweeps' points."""

    def __init__(
        self,
        step: Step,
        swept: bool,
        folders: str,
        root: Path,
        logs: Path,
        find: Callable[[Step, Wildcards], Job],
    ) -> None:
        self._step, self._root, self._find = step, root, find
        self.name, self.local, self.stem = step.name + "_swept" * swept, step.local, step.stem
        self.folders = folders or "[^/]+"
        self.record = self._path(step.record)
        made = [] if swept else step.outputs.values()
        self.artifacts = [self._path(file) for path in made for file in companions(path)]
        self.log = f"{logs.as_posix()}/{step.stem}.log"

    def _path(self, name: str) -> str:
        return f"{self._root.as_posix()}/{name}"

    def inputs(self, wildcards: Wildcards) -> list[str]:
        job = self._find(self._step, wildcards)
        read = [output for output in job.inputs if not output.job.may_fail]
        paths = (output.path for output in (*(earlier.record for earlier in job.upstream), *read))
        return [self._path(path) for path in dict.fromkeys(paths)]

    def orders(self, wildcards: Wildcards) -> list[str]:
        return [order_for(self._find(self._step, wildcards), self._root)]

    def threads(self, wildcards: Wildcards) -> int:
        return self._find(self._step, wildcards).needs.threads

    # Naming `input` makes the engine ask again once the jobs before this one are done.
    def memory_mb(self, wildcards: Wildcards, input: object, attempt: int) -> int:
        return ceil(attempt * asked_of_a_cluster(self._find(self._step, wildcards), self._root)[0])

    def minutes(self, wildcards: Wildcards, input: object, attempt: int) -> int:
        return ceil(attempt * asked_of_a_cluster(self._find(self._step, wildcards), self._root)[1])

    def group(self, wildcards: Wildcards) -> str | None:
        """Small jobs share a cluster's job. Those of one depth never wait for one another."""
        job = self._find(self._step, wildcards)
        needs = job.needs
        is_small = needs.minutes <= SMALL_MINUTES and needs.memory_mb <= SMALL_MB
        return f"small{job.depth}" if is_small and needs.threads == 1 else None
