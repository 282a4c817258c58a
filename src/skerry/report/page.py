"""The report: one page that needs no other file."""

import base64
from dataclasses import dataclass
from typing import Any

import jinja2
import pandas as pd

from skerry.jobs.failure import Failure
from skerry.locations import PACKAGE
from skerry.report import digits
from skerry.report import scorecard as scoring
from skerry.report.decision import change_of
from skerry.report.explorer import plotting_library
from skerry.report.manifest import software
from skerry.report.pictures import Gallery
from skerry.report.tables import MARK, ROWS_SHOWN, Table, table_of
from skerry.report.views import SECTIONS, View, view_of

_MOST_SCORES = 1000
_MOST_JOBS = 500
_OF_THE_SOLVER = ("solver", "solver_status", "solver_gap", "max_residual")


@dataclass(frozen=True)
class Chapter:
    """A study, with the points of its sweep by their labels."""

    view: View
    question: str
    points: dict[str, View | Failure]
    points_hidden: int
    workbook: bytes | None


def render(
    run: str,
    seed: int,
    studies: list[dict[str, Any]],
    left_out: list[str],
    failures: list[dict[str, str]],
    inputs: dict[str, dict[str, Any]],
    scorecard: pd.DataFrame,
    records: list[dict[str, Any]],
) -> str:
    """The page's HTML. `studies` are as `plan` gathers them."""
    outcomes = [made for study in studies for made in (study, *study["points"].values())]
    gallery = Gallery(picture for made in outcomes for picture in made["figures"].values())
    chapters = [_chapter(study, gallery) for study in studies]
    views = [view for one in chapters for view in (one.view, *one.points.values())]
    has_explorer = any(isinstance(view, View) and view.explorer for view in views)
    page = _environment().get_template("page.html")
    return page.render(
        run=run,
        seed=seed,
        chapters=chapters,
        left_out=left_out,
        failures=failures,
        inputs=inputs,
        scorecard=_scorecard(scorecard) if len(scorecard) else None,
        jobs=table_of("", "jobs.csv", _jobs(records), most_rows=_MOST_JOBS) if records else None,
        software=software(),
        plotting_library=has_explorer and plotting_library(),
    )


def _chapter(study: dict[str, Any], gallery: Gallery) -> Chapter:
    anchor, seen = f"study-{study['name']}", set[bytes]()
    view = view_of(anchor, study["name"], study, gallery, seen)
    points = {
        label: made["summary"]
        if isinstance(made["summary"], Failure)
        else view_of(f"{anchor}/point-{number}", label, made, gallery, seen)
        for number, (label, made) in enumerate(study["points"].items(), 1)
    }
    return Chapter(view, study["question"], points, study["points_hidden"], study["workbook"])


def _scorecard(scores: pd.DataFrame) -> dict[str, Any]:
    """Only the computed figures are evidence, so the others are set apart."""
    scores = scores.sort_values(
        "status", key=lambda its: its.map(scoring.STATUSES.index), kind="stable"
    )
    is_computed = scores["basis"] == "computed"
    computed, others = (
        table_of("", "scorecard.csv", rows, most_rows=_MOST_SCORES) if len(rows) else None
        for rows in (scores[is_computed].drop(columns="basis"), scores[~is_computed])
    )
    bases = {name: words for name, words in scoring.BASES.items() if name != "computed"}
    headline = scoring.headline(scores)
    return {"headline": headline, "computed": computed, "others": others, "bases": bases}


def _jobs(records: list[dict[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "job": record["job"],
            "code": record["code_hash"][:8],
            "settings": record["settings_hash"][:8],
            **{key: record[key] for key in _OF_THE_SOLVER},
        }
        for record in records
    )


def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(PACKAGE / "report" / "assets"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        optimized=False,  # A template is rendered too seldom for that to pay.
    )
    environment.filters |= {
        "base64": lambda data: base64.b64encode(data).decode(),
        "change": change_of,
        "number": lambda value: "" if value is None else digits.one_number(value),
        "overlap_png": _overlap_png,
    }
    environment.tests |= {
        "failure": lambda value: isinstance(value, Failure),
        "table": lambda value: isinstance(value, Table),
    }
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.globals |= {"ROWS": ROWS_SHOWN, "MARK": MARK, "SECTIONS": SECTIONS}
    return environment


def _overlap_png(comparison: dict[str, Any]) -> bytes:
    from skerry.report.overlap_figure import overlap_png  # Few reports need matplotlib.

    return overlap_png(comparison)
