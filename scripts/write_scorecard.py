"""The scorecard of the finished references' and papers' runs: write_scorecard.py PAGE.md.

Run it in the folder in which Snakemake ran. It scores the studies' stored summaries, and writes
nothing unless all 45 designs of the co-design paper match.
"""

import sys
from pathlib import Path

import pandas as pd
from check_designs import TOLERANCES, enforce
from markdown_pages import filled, table

from skerry.artifacts.storage import read
from skerry.locations import shipped
from skerry.report.scorecard import BASES, STATUSES, headline, score
from skerry.runs.config import read_config
from skerry.runs.plan import Run

DESIGNS = Path("results/papers/west_coast_authors/designs.csv")


def scores_of(config: str) -> pd.DataFrame:
    """With the `table` of resources/published/ that each row came from."""
    run, scored = Run(read_config(shipped(f"config/{config}.yaml"))), []
    for name, study in run.studies.items():
        if not study.published:
            continue
        for label, one in (study.points or {"": study.outcome}).items():
            summary = read(run.folder / one.results["summary"].path)
            entry = {"study": f"{name} {label}".strip(), "published": study.published}
            scored.append(score([entry | {"summary": summary}]).assign(table=study.published))
    return pd.concat(scored, ignore_index=True)


def by_basis(scores: pd.DataFrame) -> str:
    counts = pd.crosstab(scores["basis"], scores["status"])
    counts = counts.reindex(index=list(BASES), columns=STATUSES, fill_value=0)
    rows = [[f"`{basis}`", *row, row.sum()] for basis, row in counts.iterrows() if row.any()]
    return table(["Basis", *map(str.capitalize, STATUSES), "All"], rows)


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 10_000 else f"{value:,.5g}"


def figures(scores: pd.DataFrame) -> str:
    """A table with the computed figures first, and its notes below it."""
    scores = scores.sort_values("basis", key=lambda basis: basis != "computed", kind="stable")
    notes = {note: n for n, note in enumerate(filter(None, scores["note"].unique()), 1)}
    shown = pd.DataFrame(
        {
            "Study": "`" + scores["study"] + "`",
            "Quantity": scores["quantity"],
            "Unit": scores["unit"],
            "Published": scores["published"].map(number),
            "Ours": scores["reproduced"].map(number),
            "Tolerance": scores["tolerance"].map(number),
            "Status": scores["status"],
            "Basis": scores["basis"],
            "Note": [notes.get(note, "") for note in scores["note"]],
        }
    )
    if scores["study"].nunique() == 1:
        del shown["Study"]
    listed = "\n".join(f"{n}. {note}" for note, n in notes.items())
    return f"{table(list(shown), shown.to_numpy())}\n\n{listed}".rstrip()


def main(page: Path) -> None:
    designs = enforce(pd.read_csv(DESIGNS))
    references, papers = scores_of("references"), scores_of("papers")
    text = filled(
        "scorecard.md",
        references=references,
        papers=papers,
        designs=designs,
        tolerances=TOLERANCES,
        bases=BASES,
        by_basis=by_basis,
        figures=figures,
        headline=headline,
    )
    page.write_text(text, "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
