"""What every study's first screen must be, and a report made in memory."""

import json
import re
import tempfile
from dataclasses import asdict
from pathlib import Path

import pandas as pd

from skerry.artifacts import storage
from skerry.artifacts.timeline import unpacked
from skerry.jobs.graph import with_outputs_replaced
from skerry.plotting import Chart
from skerry.report.page import render
from skerry.report.plan import REPORT

MOST_WORDS_A_SENTENCE = 38
MOST_WORDS = 55
"""A number and its unit count as two."""


def check_first_screen(summary):
    answer = summary["answer"]
    sentences = re.split(r"(?<=[.?!]) ", answer)
    assert len(sentences) <= 2, answer
    assert max(len(one.split()) for one in sentences) <= MOST_WORDS_A_SENTENCE, answer
    assert len(answer.split()) <= MOST_WORDS, answer
    assert summary["design"]
    assert 3 <= len(summary["key_figures"]) <= 6
    readings = json.dumps([summary["design"], summary["key_figures"]], allow_nan=False)
    assert not re.search(r"\b(nan|inf)\b", answer + readings)


def page_of(run, made, with_figures=True):
    """The report's HTML, from what `run_in_memory` has made. It lists no jobs."""

    def as_stored(output):
        artifact = made.get(output.path)
        if not isinstance(artifact, Chart):
            return artifact
        if with_figures:
            with tempfile.TemporaryDirectory() as folder:
                storage.write(path := Path(folder) / "figure.png", artifact, {}, ["png"])
                return storage.read(path)
        return None

    run.add_report([])
    arguments = with_outputs_replaced(run.graph.find(REPORT).arguments, as_stored)
    return render(**arguments | {"scorecard": pd.DataFrame(), "records": []})


def check_report(run, made):
    """Of a run of one study: each figure and table has its place, and each series its length."""
    ((name, study),) = run.studies.items()
    summary = made[f"{name}/summary.json"]
    check_first_screen(summary)
    assert len(summary["key_figures"]) >= 4
    placed = " ".join(asdict(study.kind.layout).values()).split()
    assert {f"{one}.png" for one in study.outcome.pictures} <= {*placed, "cash_flow.png"}
    page = page_of(run, made, with_figures=False)
    assert f'id="study-{name}/results"' not in page
    assert not re.findall(r'<th scope="col"[^>]*>[^<]*_(?:mwh?|percent|musd|meur)\b', page)
    if timeline := made.get(f"{name}/timeline.json"):
        lengths = {len(unpacked(one)) for panel in timeline["panels"] for one in panel["traces"]}
        assert lengths == {len(timeline["days"]) * timeline["steps"]}
    assert bool(timeline) == (name != "learned")
