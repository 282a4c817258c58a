"""A run: every setting checked, and every job known, before any starts."""

import json
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from skerry.artifacts.files import slug
from skerry.errors import ConfigError, suggest
from skerry.inputs.plan import add_inputs
from skerry.inputs.settings import shipped_sources
from skerry.jobs.graph import Graph, with_ancestors
from skerry.jobs.study import Outcome, Study, StudyPlan
from skerry.report.plan import REPORT_STEPS, add_report, add_sweep, with_workbook
from skerry.runs.assumptions import assumptions_of
from skerry.runs.config import RunSettings, StudyEntry
from skerry.runs.kinds import OWN_KINDS, kinds
from skerry.runs.records import Ledger
from skerry.runs.released import translate
from skerry.runs.sweep import Span, sweep_points
from skerry.settings import Settings, input_names, overridden, validate

RESERVED = ("all", "figures", "inputs", "manifest", "provenance", "report", "retrieve", "scorecard")


class Run:
    """`called` is the config's name in error messages, and `files` are those that hold it.

    `beside` is the folder of its file, where the weather's lock lies. `missing` takes the input
    files that are not there, each with its error, for a workflow in which a rule may make them.
    """

    def __init__(
        self,
        config: Mapping[str, Any],
        called: str = "config",
        files: Sequence[str] = (),
        beside: Path = Path(),
        missing: dict[str, str] | None = None,
    ) -> None:
        self.origin: dict[str, Any] = {"config": dict(config), "config_files": list(files)}
        try:
            self.settings = settings = validate(RunSettings, config)
            self.graph = Graph(settings.figures.formats)
            sources = {**shipped_sources(), **settings.sources}
            self.inputs = add_inputs(
                self.graph, settings.inputs, sources, settings.seed, beside, missing
            )
            self._planned: dict[str, Study | None] = {}
            self.studies = {name: self._study(name, "studies") for name in settings.studies}
            taken = {*RESERVED, *(job.step.name for job in self.graph)}
            for name in self.studies:
                if name.casefold() in taken:
                    raise ConfigError(f"studies.{name} has a name that Skerry uses. Rename it.")
        except ConfigError as error:
            raise ConfigError(f"{called}: {error}") from None
        self.folder = Path("results") / settings.run

    def _study(self, name: str, key: str) -> Study:
        """Each is planned once, when it is first needed."""
        if name not in self.settings.studies:
            hint = suggest(name, self.settings.studies)
            raise ConfigError(f"{key} names {name}, which is not a study. {hint}")
        if name not in self._planned:
            self._planned[name] = None
            self._planned[name] = with_workbook(self.graph, name, self._add_study(name))
        if (study := self._planned[name]) is None:
            raise ConfigError(f"{key} names {name}, which would then depend on itself.")
        return study

    def _outcome(self, name: str, key: str) -> Outcome:
        return self._study(name, key).outcome

    def _add_study(self, name: str) -> Study:
        key, given = f"studies.{name}", dict(self.settings.studies[name])
        common = {k: given.pop(k) for k in StudyEntry.model_fields if k in given}
        for unknown in given:
            if (
                common.get("kind") in OWN_KINDS
                and unknown in kinds()[common["kind"]].settings.model_fields
            ):
                continue  # So that a sound config imports no other kind.
            hint = suggest(unknown, StudyEntry.model_fields)
            if hint.endswith("?") and not any(
                unknown in k.settings.model_fields for k in kinds().values()
            ):
                raise ConfigError(f"{key}.{unknown} is not a setting. {hint}")
        entry = validate(StudyEntry, common, key)
        kind = kinds()[entry.kind]
        ingested = {input_name: job["data"] for input_name, job in self.inputs.items()}
        whole = StudyPlan(self.graph, name, name, self.settings.seed, ingested, self._outcome)

        def add(folder: str, changes: Mapping[str, Any]) -> Outcome:
            plain = translate(entry.kind, overridden(given, changes), key, self.settings.studies)
            settings = validate(kind.settings, plain.settings, key)
            self._check_input_names(settings, key)
            cases = kind.cases(settings) if kind.cases else {}
            assumed = assumptions_of(settings, cases, plain, bool(entry.published))
            plan = replace(whole, folder=folder, assumptions=assumed, spelling=plain.spelling)
            return replace(kind.add_jobs(plan, settings), assumptions=assumed)

        if not (entry.sweep or entry.sweep_samples):
            return Study(kind, entry.published, add(name, {}))
        points, values = {}, []
        for changes in sweep_points(entry.sweep, entry.sweep_samples, whole.stream("sweep"), key):
            values.append({k: _in_a_cell(value) for k, value in changes.items()})
            label = ",".join(f"{k}={value}" for k, value in values[-1].items())
            if label in points:
                raise ConfigError(f"{key}.sweep has {label} twice.")
            try:
                points[label] = add(f"{name}/sweep/{slug(label)}", changes)
            except ConfigError as error:
                raise ConfigError(f"{error} (At the sweep's point {label}.)") from None
        sampled = [setting for setting, one in entry.sweep.items() if isinstance(one, Span)]
        gathered = add_sweep(whole, kind, values, sampled, list(points.values()))
        return Study(kind, entry.published, gathered, points)

    def _check_input_names(self, settings: Settings, key: str) -> None:
        for setting, name in input_names(settings, key):
            if name.input not in self.inputs:
                raise ConfigError(
                    f"{setting} names {name.input}, which is not an input. "
                    f"{suggest(name.input, self.inputs)}"
                )

    def add_report(self, asked: Collection[str]) -> None:
        """Plans the report on these studies, or on all if none is asked for.

        Other studies join it if they are already up to date, and are not run for its sake.
        """
        if asked:
            self.add_report_on_what_is_done(asked)
        else:
            self.report_on(list(self.studies), list(self.inputs))

    def add_report_on_what_is_done(
        self, asked: Collection[str] = (), failures: Sequence[Mapping[str, str]] = ()
    ) -> None:
        ledger = Ledger(self.folder)
        studies = [
            name
            for name, study in self.studies.items()
            if name in asked or ledger.is_done(study.last_jobs)
        ]
        inputs = [name for name, job in self.inputs.items() if ledger.is_done([job])]
        self.report_on(studies, inputs, failures)

    def add_report_on_what_is_stored(self) -> None:
        ledger = Ledger(self.folder)
        studies = [
            name
            for name, study in self.studies.items()
            if ledger.is_stored(study.last_jobs)
            or ledger.is_of_an_earlier_release(self.origin["config"], study)
        ]
        if not studies:
            raise ConfigError(
                f"{self.folder} holds no study's results for these settings and data. "
                "Run the studies first."
            )
        inputs = [name for name, job in self.inputs.items() if ledger.is_stored([job])]
        self.report_on(studies, inputs)

    def report_on(
        self, studies: list[str], inputs: list[str], failures: Sequence[Mapping[str, str]] = ()
    ) -> None:
        """The report also shows the inputs that these studies use."""
        used = set(with_ancestors(j for name in studies for j in self.studies[name].last_jobs))
        self.graph.discard(REPORT_STEPS)
        add_report(
            self.graph,
            self.settings.run,
            self.settings.seed,
            {name: self.studies[name] for name in studies},
            {name: job for name, job in self.inputs.items() if name in inputs or job in used},
            [name for name in self.studies if name not in studies],
            list(failures),
            self.origin,
        )


def _in_a_cell(value: object) -> object:
    return value if isinstance(value, int | float | str) else json.dumps(value, default=str)
