"""A finished run's scorecard, times and memory as a page: write_scorecard.py CONFIG PAGE.md."""

import sys
from pathlib import Path

import pandas as pd

from skerry.jobs.usage import usage_in
from skerry.runs.config import read_config
from skerry.runs.plan import Run

STATUSES = ["reproduced", "differs", "other data"]
HEAD = """\
# Scorecard

Each published number beside ours, from [the papers' run](papers.md). `make scorecard` writes this
page, and [Running](running.md#the-scorecard) explains the statuses. A study's minutes are those of
its jobs added up, and its memory is the peak of its largest job.
"""


def table(header: list[str], rows: list[list[object]]) -> list[str]:
    lines = [" | ".join(map(str, row)) for row in (header, *rows)]
    return [f"| {lines[0]} |", "|---" * len(header) + "|", *(f"| {x} |" for x in lines[1:]), ""]


def overview(run: Run, scores: pd.DataFrame) -> list[str]:
    logs = Path("logs") / run.settings.run
    used = pd.DataFrame(
        [
            (job.study.partition("/")[0], *usage)
            for job in run.graph
            if (usage := usage_in(logs / f"{job.name}.log"))
        ],
        columns=["study", "seconds", "peak_mb"],
    )

    def row(name: str, jobs: pd.DataFrame, statuses: pd.Series) -> list[object]:
        counts = [(statuses == status).sum() or "" for status in STATUSES]
        minutes, peak_mb = jobs["seconds"].sum() / 60, jobs["peak_mb"].max()
        return [name, *counts, len(jobs), f"{minutes:.1f}", f"{peak_mb:,.0f}"]

    rows = [
        row(f"`{name}`", used[used["study"] == name], scores["status"][scores["study"] == name])
        for name in run.studies
    ]
    rows.append(row("All, with the inputs", used, scores["status"]))
    return table(["Study", *map(str.capitalize, STATUSES), "Jobs", "Minutes", "Peak, MB"], rows)


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:,.5g}"


def section(study: str, scores: pd.DataFrame) -> list[str]:
    notes = {note: n for n, note in enumerate(scores["note"].dropna().unique(), 1)}
    rows = [
        [row.quantity, row.unit]
        + [number(value) for value in (row.published, row.reproduced, row.tolerance)]
        + [row.status, notes.get(row.note, "")]
        for row in scores.itertuples()
    ]
    header = ["Quantity", "Unit", "Published", "Ours", "Tolerance", "Status", "Note"]
    listed = [f"{n}. {note}" for note, n in notes.items()]
    return [f"## `{study}`", "", *table(header, rows), *listed, *[""] * bool(listed)]


def main(config: Path, page: Path) -> None:
    run = Run(read_config(config))
    scores = pd.read_csv(run.folder / "scorecard.csv").fillna({"unit": ""})
    lines = [HEAD, *overview(run, scores)]
    for study, rows in scores.groupby("study", sort=False):
        lines += section(str(study), rows)
    page.write_text("\n".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
