"""The jobs that gather studies into sweeps and into the report."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from itertools import islice
from typing import Any

from skerry.jobs.graph import Graph, Job, Needs, Step, with_ancestors
from skerry.jobs.spelling import undone
from skerry.jobs.study import (
    POINTS_DRAWN,
    SHARED_TABLES,
    Kind,
    Layout,
    Outcome,
    Study,
    StudyPlan,
    figures,
    tables,
)
from skerry.locations import PACKAGE, resource

_SWEEP_TABLES = {
    "failures": "Points that failed",
    "sweep": "Results at each point of the sweep",
    "sensitivity": "What each setting does to each result",
}
SWEEP = Step("sweep_results", "skerry.report.sweep:gather_sweep", tables(*_SWEEP_TABLES))
SWEEP_FIGURES = Step(
    "sweep_figures", "skerry.report.sweep_figure:draw_sweep", figures("sweep", "sensitivity")
)
_SWEEP_LAYOUT = Layout(lead="sweep.png")
WORKBOOK = Step(
    "workbook",
    "skerry.report.workbook:write_workbook",
    {"workbook": "{study}/results.xlsx"},
    stage="report",
)
SCORECARD = Step(
    "scorecard",
    "skerry.report.scorecard:score",
    {"scorecard": "scorecard.csv"},
    data_files=tuple(sorted(resource("published").glob("*.yaml"))),
    local=True,
)
REPORT = Step(
    "report",
    "skerry.report.page:render",
    {"page": "report.html"},
    data_files=tuple(sorted((PACKAGE / "report" / "assets").iterdir())),
    local=True,
)
MANIFEST = Step(
    "manifest", "skerry.report.manifest:list_artifacts", {"manifest": "manifest.json"}, local=True
)
REPORT_STEPS = (SCORECARD, REPORT, MANIFEST)


def add_sweep(
    plan: StudyPlan,
    kind: Kind,
    values: list[dict[str, Any]],
    sampled: list[str],
    points: list[Outcome],
) -> Outcome:
    needs = Needs(400 + len(points) / 5, 2 + len(points) / 500)
    spelling = (points[0].results.spellings or {}).get("summary", ())
    results = plan.add(
        SWEEP,
        needs,
        values=values,
        folders=[point.results.study for point in points],
        summaries=[point.results["summary"] for point in points],
        assumptions=[point.results["assumptions"] for point in points],
        sampled=sampled,
        headline=kind.headline,
        spelling=spelling,
        verdict=kind.verdict,
    )
    drawn = {name: results[name] for name in ("summary", "sweep", "sensitivity")}
    charts = plan.add(
        SWEEP_FIGURES,
        needs,
        **drawn,
        swept=list(values[0]),
        sampled=sampled,
        currency=points[0].currency,
        spelling=undone(spelling),
    )
    return Outcome(results, charts, currency=points[0].currency, question=points[0].question)


def with_workbook(graph: Graph, name: str, study: Study) -> Study:
    """The study with the job that writes its `results.xlsx`."""
    outcome = study.outcome
    arguments = {
        "name": name,
        "question": _question(study),
        "cash_flow": outcome.results.outputs.get("cash_flow"),
        **_results(outcome, table_titles(study), study),
    }
    present = {key: value for key, value in arguments.items() if value is not None}
    job = graph.add(Job(WORKBOOK, name, "", present, Needs()))
    return replace(study, outcome=replace(outcome, extras=[*outcome.extras, job]))


def add_report(
    graph: Graph,
    run: str,
    seed: int,
    studies: Mapping[str, Study],
    inputs: Mapping[str, Job],
    left_out: list[str],
    failures: list[Mapping[str, str]],
    origin: Mapping[str, Any],
) -> None:
    scored = [
        {
            "study": f"{name} {label}".strip(),
            "published": study.published,
            "summary": one.results["summary"],
        }
        for name, study in studies.items()
        for label, one in (study.points or {"": study.outcome}).items()
        if study.published
    ]
    scorecard = graph.add(Job(SCORECARD, "", "", {"studies": scored}, Needs()))
    covered = with_ancestors(
        [*inputs.values(), *(j for s in studies.values() for j in s.last_jobs)]
    )
    arguments = {
        "run": run,
        "seed": seed,
        "studies": [_section(name, study) for name, study in studies.items()],
        "left_out": left_out,
        "failures": failures,
        "inputs": {name: job["quality"] for name, job in inputs.items()},
        "scorecard": scorecard["scorecard"],
        "records": [job.record for job in covered],
    }
    page = graph.add(Job(REPORT, "", "", arguments, Needs(800 + len(covered) / 20)))
    records = [job.record for job in (*covered, scorecard, page)]
    arguments = {"run": run, "seed": seed, "left_out": left_out, "records": records, **origin}
    arguments["failures"] = failures
    graph.add(Job(MANIFEST, "", "", arguments, Needs(500 + len(covered) / 20)))


def table_titles(study: Study) -> dict[str, str]:
    """The tables of a study that are shown."""
    titles = _SWEEP_TABLES if study.points else _titles_of(study.kind)
    return {name: titles[name] for name in titles if name in study.outcome.results.outputs}


def _titles_of(kind: Kind) -> dict[str, str]:
    return {name: title for name, title in SHARED_TABLES.items() if title} | dict(kind.tables)


def _question(study: Study) -> str:
    of_the_kind = (study.kind.settings.__doc__ or "").strip().partition("\n\n")[0]
    return study.outcome.question or of_the_kind


def _section(name: str, study: Study) -> dict[str, Any]:
    """All that the page shows of a study. One that an earlier release stored has no workbook."""
    kind, shown = study.kind, islice(study.points.items(), POINTS_DRAWN)
    workbooks = (job["workbook"] for job in study.outcome.extras if job.step is WORKBOOK)
    layout = _SWEEP_LAYOUT if study.points else kind.layout
    return {
        "name": name,
        "question": _question(study),
        **_results(study.outcome, table_titles(study), study),
        **_exhibits(study.outcome, layout),
        "workbook": next(workbooks, None),
        "points": {
            label: _results(point, _titles_of(kind), study) | _exhibits(point, kind.layout)
            for label, point in shown
        },
        "points_hidden": max(len(study.points) - POINTS_DRAWN, 0),
    }


def _results(outcome: Outcome, titles: Mapping[str, str], study: Study) -> dict[str, Any]:
    """The summary and the tables, each with the spelling that leads back to today's names."""
    results = outcome.results
    spellings = next(iter(study.points.values()), outcome).results.spellings or {}
    spelling = undone(spellings.get("summary", ()))
    return {
        "summary": results["summary"],
        "assumptions": results.outputs.get("assumptions"),
        "headline": study.kind.headline,
        "currency": outcome.currency,
        "spelling": spelling,
        "tables": {
            name: {
                "title": title,
                "path": results[name].path,
                "rows": results[name],
                "spelling": [] if name in SHARED_TABLES else spelling,
            }
            for name, title in titles.items()
            if name in results.outputs
        },
    }


def _exhibits(outcome: Outcome, layout: Layout) -> dict[str, Any]:
    return {
        "folder": outcome.results.study,
        "front": outcome.front and dict(vars(outcome.front)),
        "figures": outcome.pictures,
        "timeline": outcome.results.outputs.get("timeline"),
        "layout": asdict(layout),
    }
