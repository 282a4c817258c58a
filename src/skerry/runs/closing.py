"""How a run ends: a report on what did finish, and each study's answer at the terminal."""

import csv
import json
import shutil
import textwrap
from collections.abc import Collection, Iterator
from pathlib import Path

from skerry.errors import listing
from skerry.jobs.execute import ERROR_MARK, order_for, run_order
from skerry.report.plan import MANIFEST, REPORT, REPORT_STEPS
from skerry.runs.plan import Run
from skerry.runs.records import Ledger

_WIDEST = 100
_STOPPED = (
    "it was stopped before its end, by an interrupt or for lack of memory or time. "
    "The same command resumes the run."
)


def failures_since(run: Run, logs: Path, started: float) -> list[dict[str, str]]:
    """Each job that has begun since then and has not ended well, with the cause."""
    failures = []
    for job in run.graph:
        for log in (logs / f"{job.name}{suffix}.log" for suffix in ("", ".redrawn")):
            if not log.exists() or log.stat().st_mtime < started:
                continue
            _, has_cause, cause = log.read_text("utf-8", "replace").rpartition(f"\n{ERROR_MARK}")
            if has_cause or not (run.folder / job.record.path).exists():
                failures.append(
                    {"job": job.name, "cause": cause.strip() if has_cause else _STOPPED}
                )
    return failures


def report_what_finished(
    run: Run, logs: Path, started: float, has_failed: bool
) -> list[dict[str, str]]:
    """Replaces a report that a failure, or a newer result, has made untrue. Gives the failures."""
    failures, page = failures_since(run, logs, started), run.folder / REPORT.outputs["page"]
    records = [run.folder / one.outcome.results.record.path for one in run.studies.values()]
    newest = max((path.stat().st_mtime for path in records if path.exists()), default=0)
    is_behind = page.exists() and page.stat().st_mtime < newest >= started
    if has_failed and page.exists() and run.graph.has(MANIFEST):  # A user's own rule, perhaps.
        is_behind |= not Ledger(run.folder).is_done([run.graph.find(MANIFEST)])
    if is_behind or (failures and (page.exists() or newest)):
        run.add_report_on_what_is_done(failures=failures)
        for job in map(run.graph.find, REPORT_STEPS):
            run_order(order_for(job, run.folder), 1, logs / f"{job.name}.log")
    return failures


def farewell(run: Run, asked: Collection[str], failures: list[dict[str, str]]) -> str:
    """The answers of the report's studies, or of those asked for, and where the report is."""
    lines = []
    if run.graph.has(MANIFEST) and Ledger(run.folder).is_current(run.graph.find(MANIFEST)):
        left_out = run.graph.find(MANIFEST).arguments["left_out"]
        for name in run.studies:
            if name not in left_out and (name in asked or not asked):
                lines += ["", *_answer(run, name)]
        lines.append("")
        if left_out:
            lines.append(f"Not in the report, since not run or out of date: {listing(left_out)}.")
        lines.append(f"Report: {(run.folder / REPORT.outputs['page']).resolve()}")
    lines += [f"{one['job']} failed: {one['cause']}" for one in failures]
    return "\n".join("".join(c if c.isprintable() else " " for c in line) for line in lines)


def _answer(run: Run, name: str) -> Iterator[str]:
    study, width = run.studies[name], min(shutil.get_terminal_size((_WIDEST, 0)).columns, _WIDEST)
    results = study.outcome.results
    summary = json.loads((run.folder / results["summary"].path).read_bytes())
    yield from textwrap.wrap(f"{name}: {summary['answer']}", width, subsequent_indent="  ")
    remarks = [f"Warning: {warning}" for warning in summary.get("warnings", [])]
    for remark in (*summary["data_labels"], *remarks):
        yield from textwrap.wrap(remark, width, initial_indent="  ", subsequent_indent="    ")
    if study.points:
        with (path := run.folder / results["failures"].path).open(encoding="utf-8") as file:
            if count := len(list(csv.DictReader(file))):
                yield f"{name}: {count} of {len(study.points)} points failed: {path}"
