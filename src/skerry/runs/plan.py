"""A run: every setting checked, and every job known, before any starts."""

import json
from collections.abc import Iterable, Mapping
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from skerry.artifacts.files import slug
from skerry.artifacts.storage import companions
from skerry.errors import ConfigError, suggest
from skerry.inputs.plan import add_input
from skerry.inputs.settings import shipped_sources
from skerry.jobs.graph import Graph, Job, with_ancestors
from skerry.jobs.study import Outcome, Study, StudyPlan
from skerry.report.plan import add_report, add_sweep
from skerry.runs.config import RunSettings, StudyEntry, kinds
from skerry.settings import Settings, input_names, overridden, validate

MAX_SWEEP_POINTS = 5000
RESERVED = ("all", "figures", "inputs", "manifest", "provenance", "report", "retrieve", "scorecard")


class Run:
    """`called` is the config's name in error messages."""

    def __init__(self, config: Mapping[str, Any], called: str = "config") -> None:
        self.graph = Graph()
        try:
            self.settings = settings = validate(RunSettings, config)
            sources = {**shipped_sources(), **settings.sources}
            self.inputs = {
                name: add_input(self.graph, name, given, sources, settings.seed)
                for name, given in settings.inputs.items()
            }
            self.studies = {name: self._add_study(name) for name in settings.studies}
            taken = {*RESERVED, *(job.step.name for job in self.graph)}
            for name in self.studies:
                if name.casefold() in taken:
                    raise ConfigError(f"studies.{name} has a name that Skerry uses. Rename it.")
        except ConfigError as error:
            raise ConfigError(f"{called}: {error}") from None
        self.folder = Path("results") / settings.run

    def _add_study(self, name: str) -> Study:
        key, given = f"studies.{name}", dict(self.settings.studies[name])
        common = {k: given.pop(k) for k in StudyEntry.model_fields if k in given}
        for unknown in given:
            hint = suggest(unknown, StudyEntry.model_fields)
            if hint.endswith("?") and not any(
                unknown in k.settings.model_fields for k in kinds().values()
            ):
                raise ConfigError(f"{key}.{unknown} is not a setting. {hint}")
        entry = validate(StudyEntry, common, key)
        kind = kinds()[entry.kind]
        ingested = {input_name: job["data"] for input_name, job in self.inputs.items()}

        def add(folder: str, changes: Mapping[str, Any]) -> Outcome:
            settings = validate(kind.settings, overridden(given, changes), key)
            self._check_input_names(settings, key)
            plan = StudyPlan(self.graph, name, folder, self.settings.seed, ingested)
            return kind.add_jobs(plan, settings)

        if not entry.sweep:
            return Study(kind, entry.published, add(name, {}))
        if (count := prod(map(len, entry.sweep.values()))) > MAX_SWEEP_POINTS:
            raise ConfigError(
                f"{key}.sweep has {count:,} points, and the limit is {MAX_SWEEP_POINTS:,}."
            )
        points, values = {}, []
        for combination in product(*entry.sweep.values()):
            changes = dict(zip(entry.sweep, combination, strict=True))
            values.append({k: _in_a_cell(value) for k, value in changes.items()})
            label = ",".join(f"{k}={value}" for k, value in values[-1].items())
            if label in points:
                raise ConfigError(f"{key}.sweep has {label} twice.")
            try:
                points[label] = add(f"{name}/sweep/{slug(label)}", changes)
            except ConfigError as error:
                raise ConfigError(f"{error} (At the sweep's point {label}.)") from None
        plan = StudyPlan(self.graph, name, name, self.settings.seed, ingested)
        return Study(
            kind, entry.published, add_sweep(plan, kind, values, list(points.values())), points
        )

    def _check_input_names(self, settings: Settings, key: str) -> None:
        for setting, name in input_names(settings, key):
            if name.input not in self.inputs:
                raise ConfigError(
                    f"{setting} names {name.input}, which is not an input. "
                    f"{suggest(name.input, self.inputs)}"
                )

    def add_report(self, targets: Iterable[str]) -> None:
        """Plans the report on the studies among `targets`, or on all if it names none.

        Other studies join it if they are already up to date, and are not run for its sake.
        """
        asked = self.studies.keys() & set(targets)
        studies = {
            name: study
            for name, study in self.studies.items()
            if not asked or name in asked or self._is_done(study.last_jobs)
        }
        used = set(with_ancestors(job for study in studies.values() for job in study.last_jobs))
        inputs = {
            name: job
            for name, job in self.inputs.items()
            if not asked or job in used or self._is_done([job])
        }
        left_out = [name for name in self.studies if name not in studies]
        add_report(self.graph, self.settings.run, self.settings.seed, studies, inputs, left_out)

    def _is_done(self, jobs: Iterable[Job]) -> bool:
        for job in with_ancestors(jobs):
            files = [file for output in job.outputs.values() for file in companions(output.path)]
            try:
                record = json.loads((self.folder / job.record.path).read_bytes())
            except (OSError, ValueError):
                return False
            if record.get("fingerprint") != job.fingerprint:
                return False
            if not all((self.folder / file).is_file() for file in files):
                return False
        return True


def _in_a_cell(value: object) -> object:
    return value if isinstance(value, int | float | str) else json.dumps(value, default=str)
