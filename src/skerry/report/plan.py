"""The jobs that gather studies into sweeps and into the report."""

from collections.abc import Mapping
from itertools import islice
from typing import Any

from skerry.jobs.graph import Graph, Job, Needs, Step, with_ancestors
from skerry.jobs.study import Kind, Outcome, Study, StudyPlan, figures, tables
from skerry.locations import PACKAGE, resource

POINTS_SHOWN = 12
SWEEP = Step("sweep_results", "skerry.report.sweep:gather_sweep", tables("sweep"))
SWEEP_FIGURES = Step("sweep_figures", "skerry.report.sweep_figure:draw_sweep", figures("sweep"))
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
    data_files=(PACKAGE / "report" / "page.html",),
    local=True,
)
MANIFEST = Step(
    "manifest", "skerry.report.manifest:list_artifacts", {"manifest": "manifest.json"}, local=True
)
REPORT_STEPS = (SCORECARD, REPORT, MANIFEST)


def add_sweep(
    plan: StudyPlan, kind: Kind, values: list[dict[str, Any]], points: list[Outcome]
) -> Outcome:
    summaries = [point.results["summary"] for point in points]
    results = plan.add(SWEEP, Needs(), values=values, summaries=summaries, headline=kind.headline)
    charts = plan.add(
        SWEEP_FIGURES,
        Needs(),
        summary=results["summary"],
        sweep=results["sweep"],
        swept=list(values[0]),
        headline=kind.headline,
    )
    return Outcome(results, charts)


def add_report(
    graph: Graph,
    run: str,
    seed: int,
    studies: Mapping[str, Study],
    inputs: Mapping[str, Job],
    left_out: list[str],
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
        "inputs": {name: job["quality"] for name, job in inputs.items()},
        "scorecard": scorecard["scorecard"],
        "records": [job.record for job in covered],
    }
    page = graph.add(Job(REPORT, "", "", arguments, Needs(800 + len(covered) / 20)))
    records = [job.record for job in (*covered, scorecard, page)]
    arguments = {"run": run, "seed": seed, "left_out": left_out, "records": records}
    graph.add(Job(MANIFEST, "", "", arguments, Needs(500 + len(covered) / 20)))


def _section(name: str, study: Study) -> dict[str, Any]:
    titles = {"sweep": "Results at each point of the sweep"} if study.points else study.kind.tables
    shown = islice(study.points.items(), POINTS_SHOWN)
    return {
        "name": name,
        "question": study.kind.settings.__doc__,
        **_evidence(study.outcome, titles),
        "points": {label: _evidence(point, study.kind.tables) for label, point in shown},
        "points_hidden": max(len(study.points) - POINTS_SHOWN, 0),
    }


def _evidence(outcome: Outcome, titles: Mapping[str, str]) -> dict[str, Any]:
    results = outcome.results
    return {
        "summary": results["summary"],
        "figures": list(outcome.figures.outputs.values()),
        "tables": [
            {"title": title, "path": results[name].path, "rows": results[name]}
            for name, title in titles.items()
            if name in results.outputs
        ],
    }
