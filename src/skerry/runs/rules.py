"""A run as a workflow engine sees it: a rule for each step, and each job by its wildcards."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from math import ceil
from pathlib import Path
from typing import Any

from skerry.artifacts.storage import companions
from skerry.errors import SkerryError
from skerry.jobs.execute import ERROR_MARK, order_for
from skerry.jobs.graph import Job, Step, with_ancestors
from skerry.report.plan import MANIFEST, REPORT, REPORT_STEPS
from skerry.runs.config import read_config
from skerry.runs.plan import Run

Wildcards = Mapping[str, str]


class Rules:
    """`targets` is called late, because the engine knows them only after it has read the rules."""

    def __init__(
        self,
        config: Mapping[str, Any],
        files: Sequence[str | Path],
        targets: Callable[[], Iterable[str]],
    ) -> None:
        names = [os.path.relpath(file) for file in files]
        try:
            for name in names:
                read_config(Path(name))
            self.run = Run(config, " + ".join(names) or "config")
        except SkerryError as error:
            sys.exit(str(error))
        self.logs = Path("logs") / self.run.settings.run
        self._targets, self._report_planned, self._started = targets, False, time.time()
        self._folders: dict[Step, set[str]] = {}
        for job in self.run.graph:
            name, swept, _ = job.study.partition("/")
            self._folders.setdefault(job.step, set()).add(
                re.escape(name) + "/sweep/[^/]+" * bool(swept)
            )
        self.steps = [Rule(self, step) for step in (*self._folders, *REPORT_STEPS)]

    def job(self, step: Step, wildcards: Wildcards) -> Job:
        if step in REPORT_STEPS and not self._report_planned:
            self._report_planned = True
            self.run.add_report(self._targets())
        return self.run.graph.find(step, wildcards.get("study", ""), wildcards.get("part", ""))

    def folders_of(self, step: Step) -> str:
        """A pattern for the folders of the studies that use the step."""
        return "|".join(sorted(self._folders.get(step, ()))) or "[^/]+"

    def path(self, name: str) -> str:
        return (self.run.folder / name).as_posix()

    def files_of(self, jobs: Iterable[Job]) -> list[str]:
        """The jobs' records and all of their files."""
        return [
            self.path(file)
            for job in jobs
            for output in (job.record, *job.outputs.values())
            for file in companions(output.path)
        ]

    def everything(self, wildcards: Wildcards) -> list[str]:
        """Every file that the report covers, so that one which was deleted is made again."""
        return self.files_of(with_ancestors([self.job(MANIFEST, wildcards)]))

    @property
    def downloads(self) -> list[str]:
        return self.files_of(job for ingest in self.run.inputs.values() for job in ingest.after)

    @property
    def report(self) -> Path:
        return Path(self.path(REPORT.outputs["page"])).resolve()

    def lock(self) -> None:
        """Keeps a second process out of the run. The lock ends with this one, however it ends."""
        self.logs.mkdir(parents=True, exist_ok=True)
        self._lock = (self.logs / ".lock").open("w")
        try:
            import fcntl

            fcntl.lockf(self._lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            sys.exit(f"Another process is already working on {self.run.folder}. Wait, or stop it.")
        except (ImportError, OSError):
            print(f"This disk has no locks. Run one process at a time on {self.run.folder}.")

    def failures(self) -> str:
        """The cause of each job that has failed since the start."""
        causes = []
        for log in sorted(self.logs.rglob("*.log")):
            lines = (
                log.read_text(encoding="utf-8").splitlines()
                if log.stat().st_mtime >= self._started - 1
                else []
            )
            if lines and lines[-1].startswith(ERROR_MARK):
                job = log.relative_to(self.logs).with_suffix("").as_posix()
                causes.append(f"{job} failed: {lines[-1].removeprefix(ERROR_MARK)}")
        return "\n".join(causes)


class Rule:
    """One step's directives."""

    def __init__(self, rules: Rules, step: Step) -> None:
        self._rules, self._step = rules, step
        self.name, self.local, self.stem = step.name, step.local, step.stem
        self.folders = rules.folders_of(step)
        self.record = rules.path(step.record)
        self.artifacts = [rules.path(f) for path in step.outputs.values() for f in companions(path)]
        self.log = f"{rules.logs.as_posix()}/{step.stem}.log"

    def inputs(self, wildcards: Wildcards) -> list[str]:
        job = self._rules.job(self._step, wildcards)
        read = [*(earlier.record for earlier in job.upstream), *job.inputs]
        return list(dict.fromkeys(self._rules.path(output.path) for output in read))

    def order(self, wildcards: Wildcards) -> str:
        return order_for(self._rules.job(self._step, wildcards), self._rules.run.folder)

    def threads(self, wildcards: Wildcards) -> int:
        return self._rules.job(self._step, wildcards).needs.threads

    def memory_mb(self, wildcards: Wildcards, attempt: int) -> int:
        return ceil(self._rules.job(self._step, wildcards).needs.memory_mb * attempt)

    def minutes(self, wildcards: Wildcards, attempt: int) -> int:
        return ceil(self._rules.job(self._step, wildcards).needs.minutes * attempt)
