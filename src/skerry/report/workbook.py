"""A study's results as a workbook, for a planner to hand on."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from skerry.artifacts.summary import Reading
from skerry.economics.appraisal import MILLION
from skerry.jobs.spelling import Spelling, respelt
from skerry.report.decision import Decision, decision_of
from skerry.report.headings import heading
from skerry.report.sheets import Bold, Row, Sheet, as_xlsx

_MOST_CELLS = 200_000
"""Of one table. A workbook takes about a second for each 50,000."""


def write_workbook(
    name: str,
    question: str,
    summary: dict[str, Any],
    tables: dict[str, dict[str, Any]],
    headline: str,
    currency: str,
    spelling: Spelling,
    cash_flow: pd.DataFrame | None = None,
    assumptions: pd.DataFrame | None = None,
) -> bytes:
    """The decision, the design, the cash flow and the assumptions, and then the report's tables."""
    rows = {key: one["rows"] for key, one in tables.items()}
    decision = decision_of(summary, rows, headline, currency, spelling)
    sheets = [
        Sheet("Decision", [[Bold(name)], [question], *_decision(summary, decision)]),
        Sheet("Design", list(_readings("Part", decision.design, decision.base_case))),
        Sheet("Cash flow", list(_cash_flows(cash_flow))),
        Sheet("Assumptions", list(_assumptions(assumptions)), frozen_rows=1),
    ]
    labels = [[label] for label in summary["data_labels"]]
    sheets += [
        Sheet(
            key.replace("_", " ").capitalize(),
            [[Bold(one["title"])], *_table(one, currency)],
            frozen_rows=2,
        )
        for key, one in tables.items()
        if len(one["rows"])
    ]
    # A sheet may be printed or copied alone, so each says which data are not real.
    for sheet in sheets[1:] if labels else ():
        sheet.rows.extend([[], *labels])
    return as_xlsx(sheets)


def _decision(summary: dict[str, Any], decision: Decision) -> Iterator[Row]:
    yield from ([], [Bold(summary["answer"])])
    yield from ([label] for label in summary["data_labels"])
    yield from ([f"Warning: {warning}"] for warning in summary.get("warnings", []))
    yield []
    yield from _readings("Key figure", decision.key_figures, decision.base_case)
    yield from ([], [Bold("Notes")])
    yield from ([note] for note in summary["notes"])


def _readings(what: str, readings: list[Reading], base_case: str) -> Iterator[Row]:
    if not readings:
        yield [f"This study has no {what.lower()}s to list."]
        return
    has_base = bool(base_case)
    yield [*map(Bold, [what, "Value", *[base_case] * has_base, "Unit", "Remark"])]
    for one in readings:
        value = one.text if one.value is None else one.value
        yield [one.name, value, *[one.base_value] * has_base, one.unit, one.remark]


def _cash_flows(flows: pd.DataFrame | None) -> Iterator[Row]:
    """Each design as a table of years by items, starting with the answer's."""
    if flows is None or flows.empty:
        yield ["This study has no cash flow of its own."]
        return
    for design, rows in flows.groupby("design", sort=False):
        currency = rows["currency"].iloc[0]
        by_item = rows.pivot_table("amount_million", "year", "item", "sum", 0, sort=False)
        present = rows.groupby("year")["present_value_million"].sum()
        sums = {"Net flow": by_item.sum(axis="columns"), "Present value": present}
        table = (MILLION * pd.concat([by_item, pd.DataFrame(sums)], axis=1)).sort_index()
        role = " (the design of the answer)" * (design == flows["design"].iloc[0])
        yield [Bold(f"{design}{role}, in real {currency}. Money in is positive.")]
        yield [Bold("Year"), *(Bold(str(item)) for item in table.columns)]
        yield from map(list, table.itertuples())
        yield [Bold("Total"), *table.sum()]
        yield []


def _assumptions(settings: pd.DataFrame | None) -> Iterator[Row]:
    yield [*map(Bold, ["Setting", "Value", "Unit", "Origin"])]
    for setting, value, unit, origin in () if settings is None else settings.to_numpy():
        yield [setting, _as_number(value), unit, origin]


def _as_number(value: object) -> object:
    """The column mixes numbers and names, so it is read as text. A name like `007` stays one."""
    for kind in (int, float) if isinstance(value, str) else ():
        try:
            if str(number := kind(str(value))) == value and abs(number) < 1e15:
                return number
        except ValueError:
            continue
    return value


def _table(table: dict[str, Any], currency: str) -> Iterator[Row]:
    rows = respelt(table["rows"], table["spelling"])
    most = _MOST_CELLS // len(rows.columns)
    yield [Bold(str(heading(str(name), currency))) for name in rows.columns]
    yield from map(list, rows.head(most).itertuples(index=False))
    if len(rows) > most:
        yield [f"The other {len(rows) - most:,} rows are in {table['path']}."]
