"""A run as Snakemake sees it: its rules, its targets, and each job by its wildcards."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from skerry.artifacts import storage
from skerry.errors import ConfigError, SkerryError, suggest
from skerry.inputs.plan import FETCH_WEATHER, INGEST, RETRIEVE
from skerry.jobs.code import purpose_of
from skerry.jobs.graph import STAGES, Job, Stage, Step, with_ancestors
from skerry.report.plan import MANIFEST, REPORT_STEPS
from skerry.runs.closing import farewell, report_what_finished
from skerry.runs.config import as_typed, merged_config
from skerry.runs.directives import Rule, Wildcards, orders_for
from skerry.runs.internals import Engine
from skerry.runs.plan import Run
from skerry.runs.records import Ledger, put_dates_in_order

_OF_INPUTS = (RETRIEVE, FETCH_WEATHER, INGEST)


@contextmanager
def _in_a_line() -> Iterator[None]:
    try:
        yield
    except SkerryError as error:
        sys.exit(str(error))


class Rules:
    """`load` is Snakemake's own way of reading a config file."""

    def __init__(
        self,
        config: Mapping[str, Any],
        files: Sequence[str | Path],
        engine: Engine,
        load: Callable[[str], Any] | None = None,
    ) -> None:
        names = list(dict.fromkeys(os.path.relpath(file) for file in files))
        self._missing: dict[str, str] = {}
        called = " + ".join(names) or "config"
        with _in_a_line():
            typed = merged_config(map(Path, names))
            if load and typed != config and not typed.get("__use_yte__"):
                config = as_typed(config, map(load, names), typed)
            # With --config, the files no longer tell the whole of it.
            whole = names if typed == config else []
            self.run = Run(config, called, whole, Path(*names[:1]).parent, self._missing)
            storage.refuse_if_newer(self.run.folder / MANIFEST.outputs["manifest"])
        self._engine, self._called, self._ledger = engine, called, Ledger(self.run.folder)
        self._started, self._failures = time.time(), list[dict[str, str]]()
        self.logs = Path("logs") / self.run.settings.run
        folders: dict[tuple[Step, bool], set[str]] = {(step, False): set() for step in _OF_INPUTS}
        for job in self.run.graph:
            name = re.escape(job.study.partition("/")[0]) + "/sweep/[^/]+" * job.may_fail
            folders.setdefault((job.step, job.may_fail), set()).add(name)
        rules = [
            Rule(step, swept, "|".join(sorted(names)), self.run.folder, self.logs, self)
            for (step, swept), names in folders.items()
        ]
        self.retrieve_source, self.fetch_weather, self.ingest, *self.of_studies = rules
        self.report_records = self._paths(step.record for step in REPORT_STEPS)

    def describe(self) -> None:
        """Gives each rule of a study the stage of its first job, and what its module is for."""
        for job in reversed(list(self.run.graph)):
            if job.step not in _OF_INPUTS:
                purpose = purpose_of(job.step.function.partition(":")[0])
                name = job.step.name + "_swept" * job.may_fail
                self._engine.describe(name, f"Stage {job.stage}. {purpose}")

    def put_dates_in_order(self, script: Path) -> None:
        """`script` is every rule's, and a record that is older would be made again."""
        folder, jobs = self.run.folder, with_ancestors(self.run.graph)
        own = [folder / job.record.path for job in jobs]
        before = [
            [script, *map(Path, job.files), *(folder / one.record.path for one in job.upstream)]
            for job in jobs
        ]
        reports = [(Path(path), [script, *own]) for path in self.report_records]
        put_dates_in_order([*zip(own, before, strict=True), *reports])

    def _paths(self, files: Iterable[str]) -> list[str]:
        return [f"{self.run.folder.as_posix()}/{file}" for file in files]

    def records_of(self, jobs: Iterable[Job]) -> list[str]:
        """Theirs and those of all before them, so that one which was deleted is made again."""
        for path in [path for path in self._missing if not self._engine.can_make(path)]:
            sys.exit(f"{self._called}: {self._missing[path]}")
        return self._paths(job.record.path for job in with_ancestors(jobs))

    def inputs_of(self, job: Job) -> list[str]:
        """The records before it, and any file of its own that a rule makes."""
        (record,) = self._paths([job.record.path])
        if self._engine.is_host and Path(record).exists() and not self._ledger.is_current(job):
            self._engine.force(record)
        earlier = self._paths(one.record.path for one in job.upstream)
        return earlier + list(filter(self._engine.can_make, job.files))

    def stage(self, name: Stage) -> list[str]:
        """All the jobs of this stage and of those before it, or else the study of this name."""
        if name in self.run.studies:
            return self.everything
        last = (job for study in self.run.studies.values() for job in study.last_jobs)
        needed = with_ancestors([*self.run.inputs.values(), *last])
        return self.records_of(
            job for job in needed if job.stage in STAGES[: STAGES.index(name) + 1]
        )

    @property
    def downloads(self) -> list[str]:
        return self.records_of(job for job in self.run.graph if job.step.local)

    @cached_property
    def _asked(self) -> list[str]:
        return list(filter(self._engine.is_asked_for, self.run.studies))

    @cached_property
    def covered(self) -> list[Job]:
        """The jobs of the report and all before them."""
        if not self._engine.is_asked_for("figures"):
            self.run.add_report(self._asked)
        else:
            with _in_a_line():
                if self._asked or any(map(self._engine.is_asked_for, ("all", *STAGES))):
                    raise ConfigError("figures solves nothing, so ask for it with no other target.")
                self.run.add_report_on_what_is_stored()
        return with_ancestors([self.run.graph.find(MANIFEST)])

    @property
    def everything(self) -> list[str]:
        return self.records_of(self.covered)

    def report_inputs(self, wildcards: Wildcards) -> list[str]:
        for job in self.covered:
            if job.step in REPORT_STEPS:
                self.inputs_of(job)
        return self.records_of(job for job in self.covered if job.step not in REPORT_STEPS)

    def report_orders(self, wildcards: Wildcards, input: object) -> str:
        jobs = [job for job in self.covered if job.step in REPORT_STEPS]
        return orders_for(jobs, self.run.folder, self.logs)

    @cached_property
    def redrawn(self) -> dict[str, str]:
        """The order of each job that draws, by its name."""
        return {
            job.name: orders_for([job], self.run.folder, self.logs, ".redrawn")
            for job in self.covered
            if job.step.draws
        }

    @cached_property
    def makers(self) -> dict[str, Job | None]:
        """The job of each file that can be asked for by its path. The report's have None."""
        of_the_report = (path for step in REPORT_STEPS for path in step.outputs.values())
        return dict.fromkeys(of_the_report) | {
            file: job
            for job in self.run.graph
            if not job.may_fail and job.step not in REPORT_STEPS
            for output in job.outputs.values()
            for file in storage.companions(output.path, job.formats)
        }

    def records_behind(self, wildcards: Wildcards) -> list[str]:
        maker = self.makers[wildcards["file"]]
        return self.records_of([maker]) if maker else self.everything

    def result(self, study: str, file: str = "summary.json") -> str:
        """The path of a file in a study's folder, for the input of a rule."""
        with _in_a_line():
            if study not in self.run.studies:
                raise ConfigError(f"There is no study {study}. {suggest(study, self.run.studies)}")
            own = [path.partition("/")[2] for path in self.makers if path.startswith(f"{study}/")]
            if file not in own:
                raise ConfigError(f"The study {study} makes no {file}. {suggest(file, own)}")
        return self._paths([f"{study}/{file}"])[0]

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

    def show_terms(self) -> None:
        """Those of each weather service that is yet to be asked."""
        orders = (job.arguments["order"] for job in self.run.graph if job.step is FETCH_WEATHER)
        with _in_a_line():
            for notice in filter(None, dict.fromkeys(order.notice() for order in orders)):
                print(notice, file=sys.stderr)

    def close(self, has_failed: bool = False) -> None:
        self._failures = report_what_finished(self.run, self.logs, self._started, has_failed)

    def say_farewell(self) -> None:
        if self._engine.runs_jobs and (words := farewell(self.run, self._asked, self._failures)):
            print(words)
