"""One study, or one point of its sweep, sorted into the sections that the page shows."""

from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from skerry.artifacts.storage import Picture
from skerry.jobs.failure import Failure
from skerry.report.decision import Decision, decision_of
from skerry.report.explorer import explorer_data
from skerry.report.pictures import Embedded, Gallery
from skerry.report.tables import Table, table_of

SECTIONS = {
    "results": "Results",
    "money": "Money",
    "alternatives": "Alternatives",
    "operation": "Operation",
    "risk": "Risk",
    "checks": "Checks",
    "method": "Method",
}
"""In their order. All but the first are fields of a kind's `Layout`."""
_PLACES_OF_SHARED = {
    "economics.csv": "money",
    "cash_flow.png": "money",
    "rivals.png": "alternatives",
    "rivals.csv": "alternatives",
    "parts.csv": "alternatives",
    "wind_losses.csv": "operation",
}
_MOST_SETTINGS = 2000


@dataclass
class View:
    id: str
    """Its anchor in the page."""
    name: str
    summary: dict[str, Any]
    decision: Decision
    lead: Embedded | None = None
    sections: dict[str, list[Embedded | Table]] = field(default_factory=dict)
    """By the keys of `SECTIONS`, with an empty list for each that has nothing."""
    explorer: dict[str, Any] | None = None
    timeline: dict[str, Any] | None = None
    given: Table | None = None
    assumed: Table | None = None
    """The settings that the user gave, and the others."""
    drawing_failure: str = ""
    repeats: list[str] = field(default_factory=list)
    """The titles of figures that are left out, because an earlier point has the very same."""


def view_of(
    anchor: str, name: str, made: dict[str, Any], gallery: Gallery, seen: set[bytes]
) -> View:
    """`made` is what `plan` gathers of an outcome. `seen` takes the figures that are shown."""
    summary, currency = made["summary"], made["currency"]
    rows = {key: one["rows"] for key, one in made["tables"].items()}
    decision = decision_of(summary, rows, made["headline"], currency, made["spelling"])
    view = View(anchor, name, summary, decision, timeline=made["timeline"] or None)
    pictures = {f"{key}.png": one for key, one in made["figures"].items()}
    view.drawing_failure = next((p.cause for p in pictures.values() if isinstance(p, Failure)), "")
    pictures = {key: one for key, one in pictures.items() if isinstance(one, Picture)}
    layout = {topic: names.split() for topic, names in made["layout"].items()}
    if lead := next((key for key in (*layout["lead"], *pictures) if key in pictures), None):
        view.lead = gallery.embedded(pictures.pop(lead))
    view.repeats = [one.title for one in pictures.values() if one.png in seen]
    exhibits: dict[str, Embedded | Table] = {
        key: gallery.embedded(one) for key, one in pictures.items() if one.png not in seen
    }
    seen.update(one.png for one in pictures.values())
    marked = _design_of_the_answer(rows)
    exhibits |= {
        f"{key}.csv": table_of(**one, currency=currency, marked=marked)
        for key, one in made["tables"].items()
        if len(one["rows"])
    }
    view.sections = _sorted_into_sections(exhibits, layout)
    if made["front"]:
        view.explorer = explorer_data(made["front"], currency, made["spelling"], marked)
    if (settings := made["assumptions"]) is not None:
        path, is_given = f"{made['folder']}/assumptions.csv", settings["origin"] == "given"
        view.given, view.assumed = (
            table_of("", path, settings[which], most_rows=_MOST_SETTINGS) if which.any() else None
            for which in (is_given, ~is_given)
        )
    return view


def _design_of_the_answer(tables: dict[str, pd.DataFrame]) -> str | None:
    """The shared tables start with it."""
    shared = (tables[key] for key in ("economics", "parts") if len(tables.get(key, ())))
    return next((table["design"].iloc[0] for table in shared), None)


def _sorted_into_sections(
    exhibits: dict[str, Any], layout: dict[str, list[str]]
) -> dict[str, list[Any]]:
    """The money that all kinds share opens its section, and their other tables close theirs."""
    own = {key: topic for topic in SECTIONS for key in layout.get(topic, ())}
    shared = {key: topic for key, topic in _PLACES_OF_SHARED.items() if key not in own}
    opening = {key: topic for key, topic in shared.items() if topic == "money"}
    places = opening | own | shared
    places |= {key: "results" for key in exhibits if key not in places}
    return {
        topic: [exhibits[key] for key, its in places.items() if its == topic and key in exhibits]
        for topic in SECTIONS
    }
